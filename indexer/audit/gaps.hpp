#pragma once

#include <span>
#include <vector>

#include "indexer/deliveries/files/delivered_book.hpp"

namespace platen::indexer {

/// Remarks on the numbers that a book's files skip, and on those that its pages' labels skip.
std::vector<store::Problem> gaps_in(const DeliveredBook& book, std::span<const store::Leaf> leaves);

}  // namespace platen::indexer
