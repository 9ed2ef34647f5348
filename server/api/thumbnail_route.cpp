#include "iiif/auth/services.hpp"
#include "iiif/image/tiling.hpp"
#include "iiif/presentation/documents.hpp"
#include "iiif/reading/thumbnails.hpp"
#include "server/api/book_routes.hpp"
#include "server/http/document.hpp"
#include "server/presentation/presentation_routes.hpp"

namespace platen::server {
namespace {

/// Where the open thumbnail is a small one, the usual one goes before it for those who may see it.
iiif::RemoteDocument manifest_to_choose_from(const Call& call) {
  iiif::Manifest book = manifest_for(call);
  const auto read = [&] {
    return iiif::read_document(iiif::manifest_json(book, call.urls, call.holdings->policy));
  };
  iiif::RemoteDocument published = read();
  const Pixels open = call.restriction ? call.restriction->open_thumbnails : 0;
  if (open == 0 || open >= iiif::usual_thumbnail) return published;
  const auto closed = std::make_shared<iiif::Restriction>(*call.restriction);
  closed->open_thumbnails = 0;
  for (iiif::Canvas& canvas : book.canvases) canvas.restriction = closed;
  iiif::RemoteDocument both = read();
  both.thumbnails.push_back(published.thumbnails.at(0));
  for (std::size_t i = 0; i < both.canvases.size(); ++i)
    both.canvases[i].thumbnails.push_back(published.canvases.at(i).thumbnails.at(0));
  return both;
}

}  // namespace

Response list_thumbnails(const Call& call) {
  const Request& request = *call.request;
  const iiif::Policy& policy = call.holdings->policy;
  const auto box = [&](const std::string& name) {
    return iiif::parse_box(request.parameter(name).value_or(""), "The parameter " + name);
  };
  const std::string square = request.parameter("square").value_or("false");
  iiif::ThumbnailWish wish{box("size"), box("min"), box("max"), square != "false" && square != "0"};
  if (call.restriction && call.reader.is_known_to_pass(call.restriction))
    wish.tokens = {iiif::access_service_url(call.urls.base, 1, call.restriction->access)};

  iiif::RemoteDocument manifest = manifest_to_choose_from(call);
  for (iiif::RemoteCanvas& canvas : manifest.canvases) {
    // Only info.json states the limits.
    if (auto& service = canvas.images.front().service) {
      service->largest = {policy.max_width, policy.max_height};
      service->largest_area = policy.max_area;
    }
  }
  return Document(iiif::thumbnails_json(manifest, wish)).respond(request, "application/json");
}

}  // namespace platen::server
