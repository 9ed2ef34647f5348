#pragma once

#include <span>

#include "indexer/articles/layout.hpp"
#include "store/contents/records.hpp"

namespace platen::indexer {

/// Finds the mastheads that open a journal's issues. It marks their lines, and returns a boundary
/// for each issue.
std::vector<store::Boundary> mark_mastheads(std::span<PageLayout> layouts);

}  // namespace platen::indexer
