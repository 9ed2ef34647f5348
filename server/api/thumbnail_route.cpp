#include "server/api/thumbnail_route.hpp"

#include "iiif/presentation/documents.hpp"
#include "iiif/reading/thumbnails.hpp"
#include "server/http/document.hpp"
#include "store/catalogue/presentation.hpp"

namespace platen::server {

Response thumbnails_response(const Holdings& holdings, const Request& request, std::string_view id,
                             const std::string& base) {
  const auto box = [&](const std::string& name) {
    return iiif::parse_box(request.parameter(name).value_or(""), "The parameter " + name);
  };
  const std::string square = request.parameter("square").value_or("false");
  const iiif::ThumbnailWish wish{box("size"), box("min"), box("max"),
                                 square != "false" && square != "0"};

  iiif::RemoteDocument manifest =
      iiif::read_document(iiif::manifest_json(holdings.manifest_of(id), {base}, holdings.policy));
  for (iiif::RemoteCanvas& canvas : manifest.canvases) {
    // Only info.json states the limits.
    if (auto& service = canvas.images.front().service) {
      service->largest = {holdings.policy.max_width, holdings.policy.max_height};
      service->largest_area = holdings.policy.max_area;
    }
  }
  return Document(iiif::thumbnails_json(manifest, wish)).respond(request, "application/json");
}

}  // namespace platen::server
