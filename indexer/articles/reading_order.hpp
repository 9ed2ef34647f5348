#pragma once

#include "indexer/articles/layout.hpp"

namespace platen::indexer {

/// Sorts a page's lines as a person would read them. The OCR's own order stands, unless it reads
/// across the columns.
void put_in_reading_order(std::vector<LayoutLine>& lines);

}  // namespace platen::indexer
