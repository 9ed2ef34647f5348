#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "store/library/library.hpp"

namespace platen::store {

/// Files before folders, and each kind in natural order.
bool comes_before(const Library::Entry& a, const Library::Entry& b);

/// A folder's entries, sorted by `comes_before`; null if there is no such folder. A large folder's
/// entries are cached for a short time while it does not change, so that each page of a list need
/// not read and sort them all. Thread-safe.
std::shared_ptr<const std::vector<Library::Entry>> sorted_entries(const Library& library,
                                                                  std::string_view folder);

}  // namespace platen::store
