#pragma once

#include "indexer/rebuild/scan_matcher.hpp"
#include "store/packs/read_back.hpp"

namespace platen::indexer {

/// Makes the context's catalogue say of a book what its pack does: ids, text, tiles, versions,
/// boxes, corrections, and the pages' numbers and types. A scan of the library has to follow, since
/// the book is listed where it was. `surveyed` is the catalogue that `scans` was made with. Returns
/// the files that it had to pass over.
std::vector<store::Problem> recover_pack(const Context& context, store::ReadBack pack,
                                         const ScanMatcher& scans,
                                         const store::Catalogue& surveyed);

}  // namespace platen::indexer
