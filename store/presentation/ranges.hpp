#pragma once

#include <span>
#include <vector>

#include "iiif/presentation/model.hpp"
#include "store/books/records.hpp"
#include "store/contents/records.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"

namespace platen::store {

/// The whole page, or the halves of a split page in the book's direction of reading.
std::vector<Side> sides_in_order(const Book& book, const Page& page);

/// A book's table of contents as IIIF ranges.
std::vector<iiif::Range> contents_of(const Book& book, const std::vector<Page>& pages,
                                     std::span<const ArticleStart> starts);

}  // namespace platen::store
