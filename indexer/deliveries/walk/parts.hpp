#pragma once

#include <string>
#include <vector>

#include "indexer/deliveries/files/delivery.hpp"
#include "store/library/library.hpp"

// Which sub-folders are parts of their folder's book, and which hold books of their own.
namespace platen::indexer {

/// Whether the folder's files show it to be a book with a METS, whose sub-folders may have any
/// names.
bool has_own_mets(std::string_view path, const store::Library::Contents& folder);
bool is_bag(const store::Library::Contents& folder);

/// Those of the folder's sub-folders that are parts of it by their names, such as tif/ and alto/.
/// `is_part` says whether the folder is itself such a part.
std::vector<std::string> parts_among(const store::Library::Contents& folder, bool is_part);

/// A folder that holds a_tif/ and a.xml beside b_tif/ and b.xml is one delivery for each name, and
/// one for its other files, which comes last. Any other delivery stays as it is.
std::vector<Delivery> divided_by_names(Delivery whole);

}  // namespace platen::indexer
