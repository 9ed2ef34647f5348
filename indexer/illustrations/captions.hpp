#pragma once

#include <string>

#include "iiif/text/page_text.hpp"

namespace platen::indexer {

/// The lines that are printed as the caption of this box, joined. Empty unless it clearly has one.
std::string caption_of(const Rect& box, const iiif::PageText& text);

}  // namespace platen::indexer
