#pragma once

#include <string_view>
#include <vector>

#include "store/pages/leaf.hpp"

namespace platen::indexer {

/// Gives the leaves the numbers, types, sides and dpi of an Internet Archive _scandata.xml, and
/// removes those that it leaves out. Returns whether the book is read from right to left. Throws
/// Fault::damaged_file, and then changes nothing.
bool apply_scandata(std::string_view xml, std::vector<store::Leaf>& leaves);

}  // namespace platen::indexer
