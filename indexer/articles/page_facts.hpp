#pragma once

#include <span>

#include "indexer/articles/layout.hpp"

namespace platen::indexer {

/// Proposes the type, number and spread of each page. `layouts` must have been through
/// `mark_heads`.
std::vector<store::PageFacts> propose_facts(std::span<const store::Page> pages,
                                            std::span<const PageLayout> layouts,
                                            bool is_right_to_left);

/// Adds each page's printed number to `facts`, where its neighbours bear it out. The other facts
/// must be filled in already.
void propose_numbers(std::span<const store::Page> pages, std::span<const PageLayout> layouts,
                     bool is_right_to_left, std::span<store::PageFacts> facts);

}  // namespace platen::indexer
