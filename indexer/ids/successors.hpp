#pragma once

#include <string>

#include "store/catalogue/change.hpp"
#include "store/database/snapshot.hpp"
#include "store/pages/leaf.hpp"
#include "store/shelving/changes.hpp"

namespace platen::indexer {

/// A page's file name, or its number in a PDF or TIFF.
std::string name_in_book(const store::Scan& scan);
/// `name_in_book` without the extension.
std::string stem_in_book(const store::Scan& scan);

/// A book that is moved to another disk is copied first, and a master that is converted is written
/// beside the old one. If the new files were listed meanwhile, they have ids of their own. This
/// makes the old ids lead to them.
void add_successors(const store::Snapshot& catalogue, store::ShelveBooks& change);

}  // namespace platen::indexer
