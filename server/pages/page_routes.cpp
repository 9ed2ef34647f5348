// The pages for people that are the same for everybody.

#include "iiif/auth/services.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "support/text/percent.hpp"

namespace platen::server {
namespace {

Response file(const Call& call, std::string_view name) {
  auto response = call.web_files->respond(*call.request, name);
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

Response closed_page(const Call& call, const std::string& next) {
  const iiif::Access access = call.restriction->access;
  const bool needs_login = access == iiif::Access::login;
  std::string to_root;
  for (const char c : next) to_root += c == '/' ? "../" : "";
  Response response = Response::of(
      401, html_type,
      call.web_files->fill(
          "auth/closed.html",
          {{"root", to_root},
           {"cause", needs_login ? "This book needs a login" : "This book has terms of use"},
           {"advice", needs_login ? "Log in" : "Read the terms"},
           {"link", fmt::format("auth/2/{}?next={}", word_for(access), percent_encode(next))}}));
  response.add("Cache-Control", "no-store");
  response.add("WWW-Authenticate", "Bearer");
  return response;
}

}  // namespace platen::server
