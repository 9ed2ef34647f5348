// The pages for people that are the same for everybody.

#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"

namespace platen::server {
namespace {

Response file(const Call& call, std::string_view name) {
  auto response = call.dependencies->web_files->respond(*call.request, name);
  if (!response) fail_as_unknown();
  return std::move(*response);
}

Response show_home(const Call& call) {
  return file(call, "index.html");
}

Response show_mirador(const Call& call) {
  return file(call, "mirador.html");
}

Response show_universal_viewer(const Call& call) {
  return file(call, "universal-viewer.html");
}

Response show_gallery(const Call& call) {
  return file(call, "gallery.html");
}

Response lead_to_gallery(const Call& call) {
  return Response::redirect(call.urls.base + "/gallery");
}

Response show_curating(const Call& call) {
  return file(call, "gallery-review.html");
}

Response show_asset(const Call& call) {
  return file(call, "assets/" + call.ids.at(0));
}

void declare_viewer(Operation& operation) {
  operation.takes("book", "The id of the book to open");
  operation.takes("version", "Of its manifest", {.type = "integer", .limits = {2, 3}});
  operation.takes("canvas", "The id of the page to start at");
  operation.takes("q", "Words to search the book for");
  operation.takes("iiif-content", "A IIIF content state, in place of the others");
  documents::html_page(operation);
}

void declare_lead(Operation& operation) {
  operation.redirects("To the address without the slash");
}

void declare_asset(Operation& operation) {
  operation.gives("The file", {"application/octet-stream", "text/javascript", "text/css",
                               "text/html", "text/plain", "image/png", "image/svg+xml"});
  operation.may_be_unchanged();
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/", anybody, handler<show_home, documents::html_page>, "getHomePage", "The library"},
    {"GET", "/mirador", anybody, handler<show_mirador, declare_viewer>, "getMirador", "Mirador"},
    {"GET", "/universal-viewer", anybody, handler<show_universal_viewer, declare_viewer>,
     "getUniversalViewer", "Universal Viewer"},
    {"GET", "/gallery", anybody, handler<show_gallery, documents::html_page>, "getGalleryPage",
     "The gallery"},
    {"GET", "/gallery/", anybody, handler<lead_to_gallery, declare_lead>, "leadToGallery",
     "Leads to the gallery"},
    {"GET", "/gallery/review", anybody, handler<show_curating, documents::html_page>,
     "getCuratingPage", "Curating the gallery"},
    {"GET", "/assets/{file}", anybody, handler<show_asset, declare_asset>, "getAsset",
     "The pages' scripts and styles"},
});

}  // namespace

RouteGroup page_routes() {
  return {"page", routes};
}

}  // namespace platen::server
