#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <toml++/toml.h>

#include "indexer/description/fields.hpp"

namespace platen::indexer {

/// Turns the values of a TOML file into texts and fields, and gathers the complaints about them.
/// A value that is wrong throws Fault::bad_setting, which `each_entry` makes a complaint of.
class TomlValues {
 public:
  using EntryVisitor = std::function<void(std::string_view key, const toml::node& value)>;

  /// Visits the entries in the file's order.
  void each_entry(const toml::table& table, const EntryVisitor& visit);

  /// A text, a list of texts, or a table of them by language. A number or a date counts as text.
  iiif::Texts texts_in(const toml::node& node);
  /// As `texts_in`, but without languages, and joined.
  static std::string plain_text(const toml::node& node);

  /// The fields for a key that is one of `store::field`.
  DescriptionFields named_fields(std::string_view name, const toml::node& node);
  /// The field for an entry of `[metadata]`. It may be a table of a label and a value.
  DescriptionField free_field(std::string_view key, const toml::node& node);

  /// Throws the complaint about a key that has no place in the table that it stands in.
  [[noreturn]] static void refuse_inner_key(std::string_view key, std::string_view allowed);

  void complain(std::int64_t line, std::string text);
  /// Each with its line and key, in the file's order.
  [[nodiscard]] std::vector<std::string> complaints() const;

 private:
  DescriptionField table_field(std::string_view name, const toml::table& table);

  std::vector<std::pair<std::int64_t, std::string>> complaints_;
};

/// The keys at the top of a file, with spaces between them.
constexpr std::string_view toml_keys =
    "title author date year summary subject publisher place shelfmark volume edition doi ark "
    "identifier language ocr_language rights attribution viewing_direction behaviour homepage "
    "see_also provider nav_place cover access open_thumbnails objects camera_position contents "
    "metadata";

/// The one of `toml_keys` that a key stands for in any case and spelling, or empty.
std::string_view toml_key_named(std::string_view written);

}  // namespace platen::indexer
