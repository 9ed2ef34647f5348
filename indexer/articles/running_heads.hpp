#pragma once

#include <span>

#include "indexer/articles/layout.hpp"
#include "indexer/text/numerals.hpp"
#include "store/contents/records.hpp"

// What a page has beside its text: mastheads, running heads and its number.
namespace platen::indexer {

/// A page's running heads are told by those of so many pages before and after it.
constexpr std::size_t running_head_reach = 4;

/// Marks the lines that are running heads or mastheads, and returns a boundary for each masthead.
std::vector<store::Boundary> mark_heads(std::span<PageLayout> layouts);

/// The numerals that might be the page number of `leaf`, which is one of the layout's leaves.
std::vector<Numeral> numerals_on(const PageLayout& layout, const Rect& leaf);

}  // namespace platen::indexer
