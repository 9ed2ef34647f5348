#pragma once

#include <span>

#include "indexer/articles/layout.hpp"
#include "store/contents/records.hpp"

namespace platen::indexer {

/// Gives their lines that role, and returns a boundary for each.
std::vector<store::Boundary> mark_mastheads(std::span<PageLayout> layouts);

}  // namespace platen::indexer
