#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/books/books.hpp"
#include "services/collections/lookups.hpp"

// Collections as the JSON API lists them. In place of an id, "library" names the library's own.
// All throw as `listed_collection`.
namespace platen::services {

struct CollectionSummary {
  store::Collection collection;
  CollectionIndex::Facts facts;  ///< Its cover's `page_id` is set, unless the library is empty.
  std::string parent_id;         ///< Empty at the top.
  bool is_multi_part = false;
  iiif::RestrictionPointer cover_restriction;
  bool may_see_cover = false;
};

struct CollectionDetails : CollectionSummary {
  std::vector<store::Collection> ancestors;  ///< From the top down, without the library.
  // One part of its members, which may be of both kinds:
  std::vector<CollectionSummary> collections;
  std::vector<BookSummary> books;
  std::optional<std::string> next;
};

struct CollectionsRequest : ListRequest<> {
  std::optional<std::string> parent;
};

/// Those directly in `parent` in its order, or else all in the natural order of their paths.
Listing<CollectionSummary> list_collections(const Context& context, const Principal& principal,
                                            CollectionIndexCache& indexes,
                                            const CollectionsRequest& request);

CollectionDetails collection_details(const Context& context, const Principal& principal,
                                     CollectionIndexCache& indexes, const std::string& id,
                                     const ListRequest<>& part);

}  // namespace platen::services
