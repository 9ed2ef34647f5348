#pragma once

#include <span>

#include "indexer/articles/layout.hpp"
#include "indexer/text/numerals.hpp"
#include "store/contents/records.hpp"

// What a page has beside its text: mastheads, running heads and its number.
namespace platen::indexer {

/// A page's running heads are told by those of so many pages before and after it.
constexpr std::size_t running_head_reach = 4;

/// Gives the lines their roles, and returns a boundary for each masthead.
std::vector<store::Boundary> mark_heads(std::span<PageLayout> layouts);

/// What might be the number of one of the page's leaves.
std::vector<Numeral> numerals_on(const PageLayout& layout, const Rect& leaf);

}  // namespace platen::indexer
