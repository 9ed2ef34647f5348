
#include <array>

#include "server/gallery/call.hpp"
#include "server/gallery/records.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "store/illustrations/tables.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/gallery/image/{illustrationId}", readers, show_picture_page,
     "An illustration's page"},
    {"GET", "/gallery/image/{illustrationId}/opengraph-image", readers, show_card,
     "Its preview card", "", RouteLane::card},
    {"GET", "/api/crop-image", anybody, redirect_to_crop, "Leads to a part of a page",
     "pageId x y width height"},
    {"GET", "/api/gallery", filtered, list_gallery, "The illustrations, the best first",
     "bookId type minQuality verified q limit after"},
    {"GET", "/api/gallery/types", filtered, list_types, "Their types, with counts"},
    {"GET", "/api/gallery/image/{illustrationId}", readers, show_record, "An illustration"},
    {"PATCH", "/api/gallery/image/{illustrationId}", operators, edit_record, "Edit an illustration",
     "description type bbox gallery_quality gallery_rationale featured revision"},
    {"DELETE", "/api/gallery/image/{illustrationId}", operators, delete_record,
     "Delete an illustration"},
    {"GET", "/api/gallery/image/{illustrationId}/similar", readers, list_similar,
     "Pictures like it", "limit"},
    {"POST", "/api/gallery/image/{illustrationId}/notes", operators, add_note, "Add a note",
     "text"},
    {"DELETE", "/api/gallery/image/{illustrationId}/notes/{number}", operators, remove_note,
     "Remove a note"},
    {"POST", "/api/gallery/image/{illustrationId}/links", operators, add_link, "Add a link",
     "label uri"},
    {"DELETE", "/api/gallery/image/{illustrationId}/links/{number}", operators, remove_link,
     "Remove a link"},
    {"GET", "/api/gallery/sets", anybody, list_sets, "The sets", "limit after"},
    {"POST", "/api/gallery/sets", operators, add_set, "Make a set", "name description items"},
    {"GET", "/api/gallery/sets/{setId}", filtered, show_set, "A set with its illustrations"},
    {"PATCH", "/api/gallery/sets/{setId}", operators, edit_set, "Edit a set",
     "name description items revision"},
    {"DELETE", "/api/gallery/sets/{setId}", operators, delete_set, "Delete a set"},
    {"POST", "/api/gallery/sets/{setId}/items", operators, add_to_set, "Add to a set", "id"},
    {"DELETE", "/api/gallery/sets/{setId}/items/{illustrationId}", operators, remove_from_set,
     "Take out of a set"},
    {"GET", "/api/pages/{pageId}/detections", readers, list_detections, "A page's illustrations"},
    {"POST", "/api/pages/{pageId}/detections", operators, add_detection, "Draw a box",
     "bbox description type gallery_quality gallery_rationale featured"},
});

/// Whoever follows a citation of a deleted illustration is shown where it stood.
Response gone_response(const Call& call, const Error& error, bool is_for_people) {
  const auto page = call.read([&](const store::Snapshot& now) -> std::optional<store::Page> {
    try {
      return store::cited_illustration(now, call.ids.at(0)).page;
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

Response on_error(const Route& route, const Call& call, const Error& error) {
  const bool is_for_people = route.answer == show_picture_page;
  if (error.fault() == Fault::gone && contains(route.pattern, "/image/"))
    return gone_response(call, error, is_for_people);
  if (error.fault() == Fault::not_found && is_for_people)
    return absent_picture_page(call, 404, error.what(), "");
  if (error.fault() == Fault::unauthorised && is_for_people)
    return closed_page(call, "gallery/image/" + call.ids.at(0));
  return edit_error_response(*call.request, std::current_exception());
}

}  // namespace

RouteGroup gallery_routes() {
  return {"gallery", routes, on_error};
}

}  // namespace platen::server
