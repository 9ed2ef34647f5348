#include <array>

#include "server/api/book_json.hpp"
#include "server/api/collection_json.hpp"
#include "server/api/description_json.hpp"
#include "server/api/shared_inputs.hpp"
#include "server/api/thumbnail_route.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/groups.hpp"
#include "services/collections/replacements.hpp"
#include "support/text/percent.hpp"

namespace platen::server {
namespace {

services::LibraryStatus show_library(const Call& call) {
  return services::library_status(*call.context, call.principal);
}

FolderReply list_images(const Call& call, const services::FolderRequest& request) {
  FolderReply reply{services::list_folder(*call.context, call.principal, request)};
  if (const auto& after = reply.listing.images.next) {
    reply.next = fmt::format("{}/api/images?folder={}&limit={}&after={}{}", call.urls.base,
                             percent_encode(request.folder), request.limit, percent_encode(*after),
                             request.wants_folders ? "" : "&folders=false");
  }
  return reply;
}

BookList list_books(const Call& call, const services::ListRequest<>& part) {
  auto [books, after] = services::list_books(*call.context, call.principal, part);
  return {std::move(books), next_url(call.urls.base + "/api/books", part.limit, after)};
}

services::BookDetails show_book(const Call& call) {
  return services::book_details(*call.context, call.principal, call.ids.at(0));
}

CollectionList list_collections(const Call& call, const services::CollectionsRequest& request) {
  auto [collections, after] = services::list_collections(
      *call.context, call.principal, call.dependencies->documents->collections, request);
  std::string next = next_url(call.urls.base + "/api/collections", request.limit, after);
  if (after && request.parent) next += "&parent=" + percent_encode(*request.parent);
  return {std::move(collections), std::move(next)};
}

CollectionReply show_collection(const Call& call, const services::ListRequest<>& part) {
  CollectionReply reply{services::collection_details(*call.context, call.principal,
                                                     call.dependencies->documents->collections,
                                                     call.ids.at(0), part)};
  reply.next = next_url(collection_url(call.urls, reply.details.collection.id), part.limit,
                        reply.details.next);
  return reply;
}

std::string collection_in_its_place(const Call& call) {
  const auto found =
      services::collection_in_place_of(*call.context, call.principal, call.ids.at(0));
  return found ? collection_url(call.urls, found->id) : "";
}

std::string book_in_its_place(const Call& call) {
  const auto book = services::book_in_place_of(*call.context, call.principal, call.ids.at(0));
  return book ? fmt::format("{}/api/books/{}", call.urls.base, *book) : "";
}

using enum Guard;

constexpr auto book_table = std::to_array<Route>({
    {"GET", "/api/library", anybody, handler<show_library>, "getLibrary",
     "The totals, and the state of the indexer"},
    {"GET", "/api/images", anybody, handler<list_images>, "listImages", "The files of a folder"},
    {"GET", "/api/books", filtered, handler<list_books>, "listBooks", "The books"},
    {"GET", "/api/books/{bookId}", described, handler<show_book>, "getBook",
     "A book with its pages", RouteLane::documents, collection_in_its_place},
    {"GET", "/api/books/{bookId}/thumbnails", described,
     handler<list_thumbnails, declare_thumbnails>, "listThumbnails", "A thumbnail for each page"},
    {"GET", "/api/collections", filtered, handler<list_collections>, "listCollections",
     "The collections"},
    {"GET", "/api/collections/{collectionId}", filtered, handler<show_collection>,
     "getCollectionDetails", "A collection with its members", RouteLane::documents,
     book_in_its_place},
});

}  // namespace

RouteGroup book_routes() {
  return {"books", book_table};
}

}  // namespace platen::server
