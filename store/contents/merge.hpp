#pragma once

#include <span>

#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// Enters a run. A boundary that is found again keeps its number and what people have decided. A
/// verified work keeps its title, start and end, and in a book that is signed off every work does.
/// `places` are those of the marks so far, numbered in the text that the run has read.
void merge_boundaries(std::vector<Mark>& marks, std::span<const Boundary> found,
                      std::span<const Place> places, std::span<const Page> pages,
                      bool is_signed_off);

}  // namespace platen::store
