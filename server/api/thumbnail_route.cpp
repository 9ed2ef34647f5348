#include "iiif/auth/services.hpp"
#include "iiif/image/tiling.hpp"
#include "iiif/presentation/documents.hpp"
#include "iiif/reading/thumbnails.hpp"
#include "server/api/book_routes.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "services/presentation/manifests.hpp"
#include "store/books/tallies.hpp"

namespace platen::server {
namespace {

/// Where the open thumbnail is a small one, the usual one goes before it for those who may see it.
iiif::RemoteCanvas images_to_choose_from(const Call& call, iiif::Canvas page) {
  const iiif::Policy& policy = call.holdings->policy;
  iiif::RemoteCanvas published = iiif::images_offered_for(page, call.urls, policy);
  const Pixels open = call.restriction ? call.restriction->open_thumbnails : 0;
  if (open == 0 || open >= iiif::usual_thumbnail) return published;
  const auto closed = std::make_shared<iiif::Restriction>(*call.restriction);
  closed->open_thumbnails = 0;
  page.restriction = closed;
  iiif::RemoteCanvas both = iiif::images_offered_for(page, call.urls, policy);
  both.thumbnails.push_back(published.thumbnails.at(0));
  return both;
}

std::string choose_thumbnails(const Call& call, const iiif::ThumbnailWish& wish) {
  const iiif::Manifest book =
      services::book_manifest(*call.context, call.principal, call.ids.at(0));
  const auto canvas_at = [&](std::size_t i) {
    Lane::checkpoint();
    return images_to_choose_from(call, book.canvases.at(i));
  };
  const iiif::RemoteDocument manifest{.id = call.urls.manifest(book.book_id),
                                      .label = book.label,
                                      .thumbnails = canvas_at(0).thumbnails};
  return iiif::thumbnails_json(manifest, book.canvases.size(), canvas_at, wish);
}

/// All that the reply depends on, beside the book's records.
std::string cache_key(const Call& call, const iiif::ThumbnailWish& wish) {
  std::string key =
      fmt::format("thumbnails {} {} {}", call.urls.base, wish.is_square, wish.tokens.size());
  for (const Size size : {wish.size, wish.least, wish.most})
    key += fmt::format(" {}x{}", size.width, size.height);
  if (const auto& closed = call.restriction)
    key += fmt::format(" {} {}", word_for(closed->access), closed->open_thumbnails);
  return key;
}

}  // namespace

Response list_thumbnails(const Call& call) {
  const Request& request = *call.request;
  const auto box = [&](const std::string& name) {
    return iiif::parse_box(request.parameter(name).value_or(""), "The parameter " + name);
  };
  const std::string square = request.parameter("square").value_or("false");
  iiif::ThumbnailWish wish{box("size"), box("min"), box("max"), square != "false" && square != "0"};
  if (call.restriction && call.would_be_admitted(call.restriction))
    wish.tokens = {iiif::access_service_url(call.urls.base, 1, call.restriction->access)};

  const std::string id = call.holdings->book(call.ids.at(0)).id;
  const std::uint64_t revision =
      call.read([&](const store::Snapshot& now) { return store::tally_of(now, id).revision; });
  return call.dependencies->documents
      ->get({id, revision}, cache_key(call, wish), [&] { return choose_thumbnails(call, wish); })
      ->respond(request, "application/json");
}

}  // namespace platen::server
