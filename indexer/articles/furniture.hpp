#pragma once

#include <span>

#include "indexer/articles/layout.hpp"
#include "indexer/articles/numerals.hpp"
#include "store/catalogue/contents_records.hpp"

// What a page has beside its text: mastheads, running heads and its number.
namespace platen::indexer {

/// A page's running heads are told by those of so many pages before and after it.
constexpr std::size_t furniture_reach = 4;

/// Gives the lines their roles, and returns a boundary for each masthead.
std::vector<store::Boundary> mark_furniture(std::span<Sheet> sheets);

/// What might be the number of one of the sheet's leaves.
std::vector<Numeral> numerals_on(const Sheet& sheet, const Rect& leaf);

}  // namespace platen::indexer
