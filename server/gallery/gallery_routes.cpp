#include "server/gallery/gallery_routes.hpp"

#include <array>

#include "server/gallery/call.hpp"
#include "server/gallery/records.hpp"
#include "server/http/errors.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr auto routes = std::to_array<Route>({
    {"GET", "/gallery/image/*", show_picture_page},
    {"GET", "/gallery/image/*/opengraph-image", show_card},
    {"GET", "/api/crop-image", redirect_to_crop},
    {"GET", "/api/gallery", list_gallery},
    {"GET", "/api/gallery/types", list_types},
    {"GET", "/api/gallery/image/*", show_record},
    {"PATCH", "/api/gallery/image/*", edit_record},
    {"DELETE", "/api/gallery/image/*", delete_record},
    {"GET", "/api/gallery/image/*/similar", list_similar},
    {"POST", "/api/gallery/image/*/notes", add_note},
    {"DELETE", "/api/gallery/image/*/notes/*", remove_note},
    {"POST", "/api/gallery/image/*/links", add_link},
    {"DELETE", "/api/gallery/image/*/links/*", remove_link},
    {"GET", "/api/gallery/sets", list_sets},
    {"POST", "/api/gallery/sets", add_set},
    {"GET", "/api/gallery/sets/*", show_set},
    {"PATCH", "/api/gallery/sets/*", edit_set},
    {"DELETE", "/api/gallery/sets/*", delete_set},
    {"POST", "/api/gallery/sets/*/items", add_to_set},
    {"DELETE", "/api/gallery/sets/*/items/*", remove_from_set},
    {"GET", "/api/pages/*/detections", list_detections},
    {"POST", "/api/pages/*/detections", add_detection},
});

/// Whoever follows a citation of a deleted illustration is shown where it stood.
Response gone_response(const Call& call, const Error& error, bool is_for_people) {
  const auto page = call.read([&](const store::Snapshot& now) -> std::optional<store::Page> {
    try {
      return now.illustration(call.ids.at(0)).page;
    } catch (const Error&) {
      return std::nullopt;
    }
  });
  const std::string url = page ? reading_url(*page, call.urls) : "";
  Json json{{"error", error.what()}};
  if (page)
    json.update({{"pageId", page->id}, {"pageUrl", url}, {"canvas", call.urls.canvas(page->id)}});
  Response response =
      is_for_people ? absent_picture_page(call, 410, error.what(), url) : json_response(json, 410);
  if (page) response.add("Link", fmt::format("<{}>; rel=\"up\"", url));
  return response;
}

Response answer(const Route& route, const Call& call) {
  const bool is_for_people = route.answer == show_picture_page;
  try {
    return route.answer(call);
  } catch (const Error& error) {
    if (error.fault() == Fault::gone && contains(route.pattern, "/image/"))
      return gone_response(call, error, is_for_people);
    if (error.fault() == Fault::not_found && is_for_people)
      return absent_picture_page(call, 404, error.what(), "");
    Response response = json_error_response(std::current_exception());
    if (response.status == 409 && !call.request->header("If-Match").empty()) response.status = 412;
    return response;
  }
}

}  // namespace

std::string gallery_methods(std::string_view path) {
  return methods_in(routes, path);
}

bool is_card(std::string_view path) {
  return path.ends_with("/opengraph-image");
}

std::optional<Response> gallery_response(const Holdings& holdings, WebFiles& web_files,
                                         const Request& request, std::string_view path,
                                         const std::string& base) {
  if (path == "/gallery") return web_files.respond(request, "gallery.html");
  if (path == "/gallery/") return Response::redirect(base + "/gallery");
  if (path == "/gallery/review") return web_files.respond(request, "gallery-review.html");
  Call call{&holdings, &web_files, &request, {base}};
  const Route* route = find_route(routes, path, call);
  return route ? std::optional(answer(*route, call)) : std::nullopt;
}

}  // namespace platen::server
