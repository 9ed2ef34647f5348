#include "server/api/collection_json.hpp"

#include "server/api/book_json.hpp"
#include "server/api/description_json.hpp"
#include "server/api/shared_inputs.hpp"
#include "server/schema/shared_types.hpp"

namespace platen::server {
namespace {

struct CollectionCover {
  services::CollectionIndex::Cover cover;
  iiif::RestrictionPointer restriction;
  bool may_read = false;
};

void describe(Fields& out, const CollectionCover& shown) {
  out.name("CollectionCover");
  out.add("id", shown.cover.page_id, "The page's id");
  out.add("service", out.urls().image_service(shown.cover.page_id), "Its IIIF image service");
  out.add("bookId", shown.cover.book_id, "The book that has the page");
  out.add("mayRead", shown.may_read, "Whether the caller may see that book's images");
  out.add("openThumbnails",
          shown.restriction ? std::optional(shown.restriction->open_thumbnails) : std::nullopt,
          "For a restricted book: the longest side of the images that anybody may see");
}

std::optional<CollectionCover> cover_of(const services::CollectionSummary& summary) {
  if (summary.facts.books == 0) return std::nullopt;
  return CollectionCover{summary.facts.cover, summary.cover_restriction, summary.may_see_cover};
}

}  // namespace

void describe(Fields& out, const services::CollectionSummary& summary) {
  const store::Collection& collection = summary.collection;
  out.name("CollectionSummary");
  describe(out, CollectionReference::to(collection));
  out.add("iiif", out.urls().collection(collection.address), "Its IIIF collection");
  out.add("path", collection.path, "Its folder in the library, if its books lie in one");
  out.add("parentId", unless_empty(summary.parent_id), "Null at the top of the library");
  add_date_and_summary(out, collection.description);
  out.add("isMultiPart", summary.is_multi_part, "Whether it is one work in several parts");
  out.add("collectionCount", summary.facts.collections, "The collections directly in it");
  out.add("bookCount", summary.facts.books, "Its books, at any depth");
  out.add("pageCount", summary.facts.pages, "The pages of those books");
  out.add("cover", cover_of(summary), "Null only for an empty library");
}

void describe(Fields& out, const CollectionList& list) {
  out.name("CollectionList");
  out.add("collections", list.collections,
          "In their parent's order, or else in that of their paths");
  add_next(out, list.next);
}

void describe(Fields& out, const CollectionReply& reply) {
  const services::CollectionDetails& details = reply.details;
  std::vector<CollectionReference> breadcrumbs;
  breadcrumbs.reserve(details.ancestors.size());
  for (const store::Collection& above : details.ancestors)
    breadcrumbs.push_back(CollectionReference::to(above));
  out.name("Collection");
  describe(out, static_cast<const services::CollectionSummary&>(details));
  add_whole_description(out, details.collection.description);
  out.add("parent", breadcrumbs.empty() ? std::nullopt : std::optional(breadcrumbs.back()),
          "Null at the top of the library");
  out.add("breadcrumbs", breadcrumbs, "The collections that it is in, from the top down");
  out.add("collections", details.collections, "The collections among this part of its members");
  out.add("books", details.books, "The books among this part of its members, in order");
  add_next(out, reply.next);
}

void describe(Inputs& in, services::CollectionsRequest& request) {
  in.parameter("parent", request.parent,
               "Lists only those directly in the collection with this id, or with library those at "
               "the top");
  describe(in, static_cast<services::ListRequest<>&>(request));
}

}  // namespace platen::server
