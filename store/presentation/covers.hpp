#pragma once

#include <span>

#include "store/books/records.hpp"
#include "store/database/snapshot.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// Whether the scan shows a colour chart or another test image, and no page of the book.
bool is_target(const Page& page);

/// The page that stands for a book: the one that its files name, or else its first. It is a target
/// only if the book has nothing else. The book must have pages.
const Page& cover_among(const Book& book, std::span<const Page> pages);
/// The same, without reading all the pages.
Page cover_of(const Snapshot& catalogue, const Book& book);

}  // namespace platen::store
