#pragma once

#include <span>

#include "store/catalogue/review_changes.hpp"

namespace platen::store {

/// Enters a run. A boundary that is found again keeps its number and what people have decided. A
/// verified work keeps its title, start and end, and in a book that is signed off every work does.
void merge_boundaries(std::vector<Mark>& marks, const AcceptArticles& run,
                      std::span<const Page> pages, bool is_signed_off);

}  // namespace platen::store
