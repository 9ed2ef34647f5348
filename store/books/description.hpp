#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "iiif/presentation/text.hpp"
#include "support/geometry.hpp"

namespace platen::store {

/// The names of the fields that Platen understands. They are stored, and are the keys of book.toml.
namespace field {

constexpr std::string_view title = "title";
constexpr std::string_view author = "author";
/// As people should read it. Its details are "edtf" and "year", where they can be told.
constexpr std::string_view date = "date";
constexpr std::string_view summary = "summary";
constexpr std::string_view subject = "subject";
constexpr std::string_view publisher = "publisher";
constexpr std::string_view place = "place";
constexpr std::string_view shelfmark = "shelfmark";
/// Such as "Band IV". Its detail "order" is a whole number, where the source gives one.
constexpr std::string_view volume = "volume";
/// The number of a newspaper's edition on its day, from 1.
constexpr std::string_view edition = "edition";
constexpr std::string_view doi = "doi";
constexpr std::string_view ark = "ark";
constexpr std::string_view identifier = "identifier";
constexpr std::string_view language = "language";
constexpr std::string_view ocr_language = "ocr_language";
constexpr std::string_view rights = "rights";
constexpr std::string_view attribution = "attribution";
constexpr std::string_view viewing_direction = "viewing_direction";
/// IIIF's words, such as "paged", "individuals" or "multi-part".
constexpr std::string_view behaviour = "behaviour";
/// One field for each link. Its value is an HTTP URL, and its label names the link.
constexpr std::string_view homepage = "homepage";
/// As `homepage`, with the details "format" and "profile".
constexpr std::string_view see_also = "see_also";
/// One field for each institution. Its values are its name, and its details "homepage" and "logo".
constexpr std::string_view provider = "provider";
/// One field for each point, with the details "latitude" and "longitude". Its values name it.
constexpr std::string_view nav_place = "nav_place";
/// The page or member as its file names it. A collection's has the detail "path", in the library.
constexpr std::string_view cover = "cover";

}  // namespace field

/// What one source says about one aspect of a book or collection.
struct DescriptionField {
  std::string name;   ///< One of `field`; empty for a field of the library's own.
  iiif::Texts label;  ///< May be empty if it has a `name`.
  iiif::Texts values;
  std::vector<std::pair<std::string, std::string>> details;
  std::string origin;  ///< Where it comes from, in words for staff, such as "Herbal/mets.xml".

  /// Empty if it has no such detail.
  [[nodiscard]] std::string_view detail(std::string_view key) const;
  bool operator==(const DescriptionField&) const = default;
};

using DescriptionFields = std::vector<DescriptionField>;

/// What is known of a book or collection. The plain members have the commonest fields in their
/// first language. A record that the first release stored has only those, and no `fields`.
struct Description {
  std::string title;
  std::vector<std::string> authors;
  std::string year;
  std::string doi;
  std::string ark;
  std::string language;
  std::string ocr_language;
  std::string rights;
  std::string attribution;
  std::string viewing_direction;
  std::string access;
  std::optional<Pixels> open_thumbnails;
  std::string identifier;  ///< At the Internet Archive, or in the library's catalogue.
  /// The fields that have a `metadata_label`, by that label.
  std::vector<std::pair<std::string, std::vector<std::string>>> metadata;
  std::string date;  ///< In EDTF; empty if it is not known.
  DescriptionFields fields;

  /// Fills in the plain members too, except for the access.
  static Description of(DescriptionFields fields);

  /// The first field of this name; null if there is none.
  [[nodiscard]] const DescriptionField* find(std::string_view name) const;
  /// The first value of the field of this name; empty if there is none.
  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] bool is_right_to_left() const { return viewing_direction == "right-to-left"; }
  [[nodiscard]] bool is_open() const { return access.empty() || access == "open"; }
  bool operator==(const Description&) const = default;
};

/// The values in the first value's language.
std::vector<std::string> in_first_language(const iiif::Texts& texts);

/// The label under which a field is listed among a book's metadata. Empty for a field that has a
/// place of its own, such as the title, the authors or the rights.
iiif::Texts metadata_label(const DescriptionField& given);

}  // namespace platen::store
