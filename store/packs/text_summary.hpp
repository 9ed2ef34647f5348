#pragma once

#include "iiif/text/page_text.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// Fills in what the catalogue keeps of a page's text: its counts, confidence and excerpt.
void summarise(const iiif::PageText& text, StoredText& stored);

}  // namespace platen::store
