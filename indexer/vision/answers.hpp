#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "store/illustrations/records.hpp"

namespace platen::indexer {

/// How a service writes a box as four numbers: two corners, on a page of this size.
struct BoxConvention {
  double width;
  double height;
  bool is_y_first;
  /// Of the image, if the model may ignore the scale that it is asked for. An answer that runs well
  /// past that scale, and fits the image, is then taken to be in pixels.
  std::optional<Size> image;
};

/// The findings in a JSON list, or in an object that has one. Boxes are clipped to the page, and an
/// item without a box on it is dropped. Throws Fault::system if there is no list, or nothing usable
/// in it.
std::vector<store::Finding> findings_in(const nlohmann::json& answer, const BoxConvention& boxes,
                                        std::string_view model);

/// As `findings_in`, for a language model's words, which may be fenced, set in prose, or cut off:
/// then the items that are whole count.
std::vector<store::Finding> findings_in_answer(std::string_view answer, const BoxConvention& boxes,
                                               std::string_view model);

}  // namespace platen::indexer
