#pragma once

#include <span>

#include "indexer/articles/layout.hpp"

namespace platen::indexer {

/// One for each page. `layouts` are those of the pages, with their furniture marked.
std::vector<store::PageFacts> propose_facts(std::span<const store::Page> pages,
                                            std::span<const PageLayout> layouts,
                                            bool is_right_to_left);

/// Each page's printed number, where its neighbours bear it out. The other facts must be there.
void propose_numbers(std::span<const store::Page> pages, std::span<const PageLayout> layouts,
                     bool is_right_to_left, std::span<store::PageFacts> facts);

}  // namespace platen::indexer
