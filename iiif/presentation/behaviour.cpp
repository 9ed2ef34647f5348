#include "iiif/presentation/behaviour.hpp"

#include <algorithm>

namespace platen::iiif {
namespace {

std::string_view first_among(std::span<const std::string> words,
                             std::initializer_list<std::string_view> wanted) {
  const auto found = std::ranges::find_first_of(words, wanted);
  return found == words.end() ? std::string_view() : *found;
}

/// 2.1 has no word for canvases without an order.
bool is_shown_singly(std::string_view layout) {
  return layout == "individuals" || layout == "unordered";
}

}  // namespace

std::string_view layout_among(std::span<const std::string> words) {
  return first_among(words, {"paged", "individuals", "continuous", "unordered"});
}

void write_manifest_behaviour(PresentationWriter& json, std::span<const std::string> words) {
  const std::string_view layout = layout_among(words);
  json.behave_as(layout.empty() || (json.is_v2 && is_shown_singly(layout)) ? "individuals"
                                                                           : layout);
}

void write_collection_behaviour(PresentationWriter& json, std::span<const std::string> words) {
  const std::string_view grouping = first_among(words, {"multi-part", "together"});
  const std::string_view layout = layout_among(words);
  if (json.is_v2) {
    if (grouping == "multi-part" || is_shown_singly(layout))
      json.behave_as(grouping == "multi-part" ? grouping : "individuals");
  } else if (!grouping.empty() && !layout.empty()) {
    json.texts("behavior", {grouping, layout});
  } else if (!grouping.empty() || !layout.empty()) {
    json.behave_as(grouping.empty() ? layout : grouping);
  }
}

}  // namespace platen::iiif
