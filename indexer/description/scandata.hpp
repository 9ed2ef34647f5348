#pragma once

#include <string_view>
#include <vector>

#include "store/books/records.hpp"
#include "store/pages/leaf.hpp"

namespace platen::indexer {

/// Gives the leaves the numbers, types and dpi of an Internet Archive _scandata.xml, and removes
/// those that it leaves out. Throws Fault::damaged_file, and then changes nothing.
void apply_scandata(std::string_view xml, std::vector<store::Leaf>& leaves,
                    store::Description& about);

}  // namespace platen::indexer
