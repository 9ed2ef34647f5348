#pragma once

#include "iiif/text/page_text.hpp"

namespace platen::indexer {

/// Turns each `<image-desc>...</image-desc>` and `[[image: ...]]` in the words into a picture
/// without a box. Words that were all tag are removed. A tag that is never closed stays text.
void take_picture_tags(iiif::PageText& text);

}  // namespace platen::indexer
