#pragma once

#include <memory>
#include <optional>
#include <string>

#include "services/collections/collection_index.hpp"
#include "services/context.hpp"
#include "services/revision_cache.hpp"
#include "store/books/records.hpp"
#include "store/collections/records.hpp"
#include "store/pages/records.hpp"

// How the names of collections are looked up, and what all services show of one.
namespace platen::services {

/// Keeps the indexes from which all the parts of a long collection are made.
using CollectionIndexCache = RevisionCache<CollectionIndex>;

/// It grows whenever any collection may have changed.
Revision library_revision(const store::Snapshot& catalogue);

struct ListedCollection {
  store::Collection record;
  CollectionIndexCache::Pointer index;
};

/// A collection that has books, or the library, by its id, its address, or a path that it has or
/// had. Throws Fault::not_found, or Fault::gone if it has no books any more.
ListedCollection listed_collection(const store::Snapshot& catalogue, CollectionIndexCache& indexes,
                                   const std::string& name);

/// For a name that `listed_collection` refuses: the book that its folder has become, or has become
/// a part of.
std::optional<store::Book> book_in_place_of(const store::Snapshot& catalogue,
                                            const std::string& name);

/// The innermost collection that a book is in, which may be the library.
store::Collection collection_of(const store::Snapshot& catalogue, const store::Book& book);

/// Gives the library's own collection the name of its folder or bucket, unless it has a title.
void name_library(const Context& context, store::Collection& collection);

/// Its description, or its volumes' names, say whether a collection is one work in several parts.
bool is_multi_part(const store::Collection& collection, const CollectionIndex::Facts& facts);

/// The page that a cover stands for.
store::Page page_of(const store::Snapshot& catalogue, const CollectionIndex::Cover& cover);

}  // namespace platen::services
