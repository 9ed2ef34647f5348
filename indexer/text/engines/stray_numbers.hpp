#pragma once

#include "iiif/text/page_text.hpp"

namespace tesseract {
class TessBaseAPI;
}

namespace platen::indexer {

/// Tesseract's layout analysis takes a page number that stands alone for a speck. This reads what
/// it has left above and below the text, and adds the numbers. `api` has just recognised `text`.
void add_stray_numbers(tesseract::TessBaseAPI& api, iiif::PageText& text);

}  // namespace platen::indexer
