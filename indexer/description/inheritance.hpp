#pragma once

#include <string_view>

#include "indexer/description/fields.hpp"

// What a book or collection takes from the folders around it.
namespace platen::indexer {

/// The fields of a collection that hold for everything in it, such as its rights.
DescriptionFields inherited_among(DescriptionFields fields);

/// The fields of a folder that hold for each PDF, ZIP or single object directly in it: all but
/// those that only one thing can have, such as a title.
DescriptionFields shared_among(DescriptionFields fields);

/// The title of last resort. The name need not be UTF-8.
DescriptionField title_from_name(std::string_view name);

}  // namespace platen::indexer
