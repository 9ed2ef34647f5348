#pragma once

#include <string>

#include "iiif/presentation/model.hpp"
#include "services/collections/lookups.hpp"
#include "services/context.hpp"

namespace platen::services {

/// It grows whenever any collection may have changed.
Revision library_revision(const Context& context);

/// A collection with its books and sub-collections; `name` is empty for the library. Viewers follow
/// no links to further pages, so a long collection lists its stretches as collections, and `part`
/// picks one, from 1. Throws as `listed_collection`.
iiif::Collection presented_collection(const Context& context, const Principal& principal,
                                      CollectionIndexCache& indexes, const std::string& name,
                                      std::size_t part);

}  // namespace platen::services
