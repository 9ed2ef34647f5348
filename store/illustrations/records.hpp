#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "imaging/pictures/descriptor.hpp"
#include "store/pages/records.hpp"
#include "support/page_box.hpp"

namespace platen::store {

constexpr std::string_view builtin_model = "builtin";
/// Ornaments, initials, borders and stamps have a quality below this.
constexpr double moderate_quality = 0.4;
constexpr double good_quality = 0.7;

enum class Origin { manual = 0, vision_model = 1, ocr_tag = 2 };

constexpr std::array<std::string_view, 3> origins{"manual", "vision_model", "ocr_tag"};

constexpr std::string_view word_for(Origin origin) {
  return origins.at(static_cast<std::size_t>(origin));
}

/// What one detector, file or person says of a picture.
struct Finding {
  Origin origin = Origin::vision_model;
  std::string model;
  PageBox box;  ///< Empty if the picture has only been described.
  std::string description;
  std::string type;  ///< Empty if unknown.
  double confidence = 0;
  double quality = 0;
  std::string rationale;
  imaging::ImageDescriptor
      descriptor;  ///< Describes the pixels in the box. Empty if nobody has read them.

  bool operator==(const Finding&) const = default;
};

enum class Featured { by_score = 0, always = 1, never = 2 };

/// What people have decided about an illustration. No detection changes these values.
struct Edits {
  std::optional<std::string> description;
  std::optional<std::string> type;
  std::optional<PageBox> box;
  imaging::ImageDescriptor descriptor;  ///< Describes the pixels in the edited box.
  std::optional<double> quality;
  std::optional<std::string> rationale;
  std::optional<Featured> featured;

  bool operator==(const Edits&) const = default;
};

/// Edits that have been replaced.
struct FormerEdits {
  Moment replaced_at = 0;
  Edits edits;
  std::string author;  ///< Who replaced them.

  bool operator==(const FormerEdits&) const = default;
};

/// A note on an illustration or, if it has a URI, a link whose label is `text`.
struct Remark {
  std::uint32_t number = 0;
  std::string text;
  std::string uri;
  Moment created_at = 0;
  std::string author;

  bool operator==(const Remark&) const = default;
};

/// One picture on a page: what each detector has found, and what people have decided.
struct Illustration {
  std::string id;  ///< Stays the same when another page replaces this one's page.
  /// The findings and edits combined, as readers see them. It is kept when no finding is left.
  Finding shown;
  std::vector<Finding> findings;  ///< The latest finding of each detector, file or person.
  std::string caption;
  Edits edits;
  std::vector<FormerEdits> history;
  std::vector<Remark> remarks;
  std::uint32_t last_remark = 0;
  std::uint64_t revision = 0;  ///< Grows when `shown` or `edits` change.
  Moment detected_at = 0;
  Moment deleted_at = 0;
  bool has_recovered_box = false;  ///< Its box is from a pack's manifest, and so has no descriptor.
  std::string edited_by;           ///< Who last added, edited or deleted it.

  [[nodiscard]] Featured featured() const { return edits.featured.value_or(Featured::by_score); }
  [[nodiscard]] std::string_view type() const {
    return shown.type.empty() ? "illustration" : std::string_view(shown.type);
  }
  [[nodiscard]] bool is_verified() const {
    return edits.box || (!shown.box.empty() && shown.origin != Origin::ocr_tag);
  }
  /// An illustration that is no longer found is not listed, and is kept only so that citations of
  /// it still work.
  [[nodiscard]] bool is_listed() const { return deleted_at == 0 && !findings.empty(); }
  bool operator==(const Illustration&) const = default;
};

/// All the illustrations that a page has ever had.
struct PageIllustrations {
  std::vector<Illustration> all;
  std::uint32_t next_index = 0;
  std::vector<std::string> models;  ///< The models that have looked at the page.
  std::uint64_t revision = 0;       ///< Grows whenever the rest changes.

  bool operator==(const PageIllustrations&) const = default;
};

/// An illustration with the page that it is on.
struct PlacedIllustration {
  Page page;
  Illustration illustration;
};

/// A named selection of illustrations that people have put together.
struct IllustrationSet {
  std::string id;
  std::string name;
  std::string description;
  std::vector<std::string> items;  ///< Ids of illustrations.
  std::uint64_t revision = 0;
  Moment deleted_at = 0;
  std::string edited_by;
};

}  // namespace platen::store
