#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen::iiif {

/// A blank canvas that brings the page after it on to the right side of an opening. Mirador and
/// Universal Viewer pair canvases by their places alone, so no hint can do that.
enum class Filler {
  missing_page,  ///< The side of an opening of which there is no scan.
  spacer,        ///< It is non-paged, so it counts only for viewers that ignore that hint.
};

/// A filler is named after the canvas that it comes before, as in PAGE~blank.
struct FillerId {
  std::string canvas_id;
  Filler filler = Filler::missing_page;

  /// Nothing for any other id.
  static std::optional<FillerId> in(std::string_view id);
  [[nodiscard]] std::string text() const;
};

}  // namespace platen::iiif
