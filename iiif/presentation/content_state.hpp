#pragma once

#include <string>

#include "iiif/presentation/addresses.hpp"

namespace platen::iiif {

/// The value of `iiif-content` that opens a page at a region, by Content State 1.0.
std::string encoded_content_state(std::string_view book_id, std::string_view page_id,
                                  const Rect& region, const Addresses& urls);

}  // namespace platen::iiif
