// The pages for people that are the same for everybody.

#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"

namespace platen::server {
namespace {

Response file(const Call& call, std::string_view name) {
  auto response = call.dependencies->web_files->respond(*call.request, name);
  if (!response) fail_as_unknown();
  return std::move(*response);
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/", anybody, [](const Call& call) { return file(call, "index.html"); }, "The library"},
    {"GET", "/mirador", anybody, [](const Call& call) { return file(call, "mirador.html"); },
     "Mirador", "book version canvas q iiif-content"},
    {"GET", "/universal-viewer", anybody,
     [](const Call& call) { return file(call, "universal-viewer.html"); }, "Universal Viewer",
     "book version canvas q iiif-content"},
    {"GET", "/gallery", anybody, [](const Call& call) { return file(call, "gallery.html"); },
     "The gallery"},
    {"GET", "/gallery/", anybody,
     [](const Call& call) { return Response::redirect(call.urls.base + "/gallery"); },
     "Leads to the gallery"},
    {"GET", "/gallery/review", anybody,
     [](const Call& call) { return file(call, "gallery-review.html"); }, "Curating the gallery"},
    {"GET", "/assets/{file}", anybody,
     [](const Call& call) { return file(call, "assets/" + call.ids.at(0)); },
     "The pages' scripts and styles"},
});

}  // namespace

RouteGroup page_routes() {
  return {"page", routes};
}

}  // namespace platen::server
