#pragma once

#include <span>

#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// Merges the boundaries that a run has found into a book's starts. A boundary that is found again
/// keeps its number and what people have decided. A verified article keeps its title, start and
/// end, and in a book that is signed off every article does. `places` are the places of the
/// existing starts, with their line numbers in the text that the run has read. While the book's
/// files give its contents, nothing that is found enters them.
void merge_boundaries(std::vector<ArticleStart>& starts, std::span<const Boundary> found,
                      std::span<const Place> places, std::span<const Page> pages,
                      bool is_signed_off);

}  // namespace platen::store
