#include <algorithm>
#include <array>

#include "server/api/shared_inputs.hpp"
#include "server/gallery/gallery_inputs.hpp"
#include "server/gallery/gallery_json.hpp"
#include "server/gallery/picture_page.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "server/schema/shared_types.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using services::IllustrationDetails;
using services::SetDetails;

GalleryList list_gallery(const Call& call, const services::GalleryRequest& request) {
  GalleryList list{services::list_gallery(*call.context, call.principal, request)};
  list.next = next_url(call.urls.base + "/api/gallery", request.limit, list.listing.next);
  if (list.next.empty()) return list;
  for (const char* name : {"verified", "bookId", "type", "minQuality", "q"}) {
    if (const auto value = call.request->parameter(name))
      list.next += fmt::format("&{}={}", name, percent_encode(*value));
  }
  return list;
}

TypeList list_types(const Call& call) {
  return {services::list_illustration_types(*call.context, call.principal)};
}

SimilarList list_similar(const Call& call, const SimilarQuery& query) {
  return {services::list_similar(*call.context, call.principal, call.ids.at(0), query.limit)};
}

PageIllustrationList list_on_page(const Call& call) {
  return {services::list_page_illustrations(*call.context, call.principal, call.ids.at(0))};
}

Response redirect_to_crop(const Call& call, const CropQuery& query) {
  return Response::redirect(
      services::requested_crop(*call.context, call.principal, query.page_id, query.box)
          .url(call.urls));
}

IllustrationDetails show_illustration(const Call& call) {
  return services::illustration_details(*call.context, call.principal, call.ids.at(0));
}

Created<IllustrationDetails> add_illustration(const Call& call, const NewIllustration& given) {
  auto made = services::add_illustration(*call.context, call.principal, call.ids.at(0), given);
  std::string url = call.urls.base + "/api/gallery/image/" + made.found.illustration.id;
  return {std::move(made), std::move(url)};
}

IllustrationDetails edit_illustration(const Call& call, const services::IllustrationEdit& edit) {
  return services::edit_illustration(*call.context, call.principal, call.ids.at(0), edit);
}

NoContent delete_illustration(const Call& call, const SeenRevision& seen) {
  services::delete_illustration(*call.context, call.principal, call.ids.at(0), seen.number);
  return {};
}

Created<IllustrationDetails> add_note(const Call& call, const NewNote& note) {
  return {services::add_note(*call.context, call.principal, call.ids.at(0), note.text)};
}

Created<IllustrationDetails> add_link(const Call& call, const NewLink& link) {
  return {services::add_link(*call.context, call.principal, call.ids.at(0), link.label, link.uri)};
}

std::uint32_t remark_named(const Call& call) {
  const std::int64_t number = parse_integer(call.ids.at(1)).value_or(0);
  return static_cast<std::uint32_t>(std::clamp<std::int64_t>(number, 0, UINT32_MAX));
}

IllustrationDetails remove_note(const Call& call) {
  return services::remove_note(*call.context, call.principal, call.ids.at(0), remark_named(call));
}

IllustrationDetails remove_link(const Call& call) {
  return services::remove_link(*call.context, call.principal, call.ids.at(0), remark_named(call));
}

SetList list_sets(const Call& call, const services::ListRequest<>& part) {
  auto [sets, after] = services::list_sets(*call.context, call.principal, part);
  return {std::move(sets), next_url(call.urls.base + "/api/gallery/sets", part.limit, after)};
}

SetDetails show_set(const Call& call) {
  return services::set_details(*call.context, call.principal, call.ids.at(0));
}

Created<SetDetails> add_set(const Call& call, const NewSet& given) {
  SetDetails made = services::add_set(*call.context, call.principal, given);
  std::string url = set_url(call.urls, made.id);
  return {std::move(made), std::move(url)};
}

SetDetails edit_set(const Call& call, const services::SetEdit& edit) {
  return services::edit_set(*call.context, call.principal, call.ids.at(0), edit);
}

NoContent delete_set(const Call& call, const SeenRevision& seen) {
  services::delete_set(*call.context, call.principal, call.ids.at(0), seen.number);
  return {};
}

SetDetails add_to_set(const Call& call, const NewSetItem& item) {
  return services::add_to_set(*call.context, call.principal, call.ids.at(0), item.illustration_id);
}

SetDetails remove_from_set(const Call& call) {
  return services::remove_from_set(*call.context, call.principal, call.ids.at(0), call.ids.at(1));
}

void declare_card(Operation& operation) {
  operation.gives("A picture of 1200 by 630 pixels", {"image/jpeg"});
  operation.may_be_unchanged();
}

void declare_crop(Operation& operation) {
  operation.redirects("To the canonical IIIF URL of that part");
}

using enum Guard;

constexpr std::string_view picture_page_id = "getIllustrationPage";

constexpr auto gallery_table = std::to_array<Route>({
    {"GET", "/gallery/image/{illustrationId}", readers,
     handler<show_picture_page, documents::html_page>, picture_page_id, "An illustration's page"},
    {"GET", "/gallery/image/{illustrationId}/opengraph-image", readers,
     handler<show_card, declare_card>, "getPreviewCard", "An illustration's preview card",
     RouteLane::card},
    {"GET", "/api/crop-image", anybody, handler<redirect_to_crop, declare_crop>, "cropPage",
     "Leads to a part of a page"},
    {"GET", "/api/gallery", filtered, handler<list_gallery>, "listIllustrations",
     "The illustrations, the best first"},
    {"GET", "/api/gallery/types", filtered, handler<list_types>, "listIllustrationTypes",
     "The types of illustration, with counts"},
    {"GET", "/api/gallery/image/{illustrationId}", readers, handler<show_illustration>,
     "getIllustration", "An illustration"},
    {"PATCH", "/api/gallery/image/{illustrationId}", operators, handler<edit_illustration>,
     "editIllustration", "Edit an illustration"},
    {"DELETE", "/api/gallery/image/{illustrationId}", operators, handler<delete_illustration>,
     "deleteIllustration", "Delete an illustration"},
    {"GET", "/api/gallery/image/{illustrationId}/similar", readers, handler<list_similar>,
     "listSimilarIllustrations", "The pictures that are like an illustration"},
    {"POST", "/api/gallery/image/{illustrationId}/notes", operators, handler<add_note>, "addNote",
     "Add a note"},
    {"DELETE", "/api/gallery/image/{illustrationId}/notes/{number}", operators,
     handler<remove_note>, "removeNote", "Remove a note"},
    {"POST", "/api/gallery/image/{illustrationId}/links", operators, handler<add_link>, "addLink",
     "Add a link"},
    {"DELETE", "/api/gallery/image/{illustrationId}/links/{number}", operators,
     handler<remove_link>, "removeLink", "Remove a link"},
    {"GET", "/api/gallery/sets", anybody, handler<list_sets>, "listSets", "The sets"},
    {"POST", "/api/gallery/sets", operators, handler<add_set>, "addSet", "Make a set"},
    {"GET", "/api/gallery/sets/{setId}", filtered, handler<show_set>, "getSet",
     "A set with its illustrations"},
    {"PATCH", "/api/gallery/sets/{setId}", operators, handler<edit_set>, "editSet", "Edit a set"},
    {"DELETE", "/api/gallery/sets/{setId}", operators, handler<delete_set>, "deleteSet",
     "Delete a set"},
    {"POST", "/api/gallery/sets/{setId}/items", operators, handler<add_to_set>, "addToSet",
     "Add an illustration to a set"},
    {"DELETE", "/api/gallery/sets/{setId}/items/{illustrationId}", operators,
     handler<remove_from_set>, "removeFromSet", "Take an illustration out of a set"},
    {"GET", "/api/pages/{pageId}/detections", readers, handler<list_on_page>,
     "listPageIllustrations", "A page's illustrations"},
    {"POST", "/api/pages/{pageId}/detections", operators, handler<add_illustration>,
     "addIllustration", "Draw a box around an illustration"},
});

/// Whoever follows a citation of a deleted illustration is shown where it stood.
Response gone_response(const Call& call, const Error& error, bool wants_page) {
  ErrorReply reply{error.what()};
  if (const auto page =
          services::page_of_illustration(*call.context, call.principal, call.ids.at(0)))
    reply = {error.what(), page->id, reading_url(call.urls, *page), call.urls.canvas(page->id)};
  Response response =
      wants_page ? absent_picture_page(call, 410, error.what(), reply.page_url.value_or(""))
                 : json_response(Fields::to_json(reply), 410);
  if (reply.page_url) response.add("Link", fmt::format("<{}>; rel=\"up\"", *reply.page_url));
  return response;
}

Response on_gallery_error(const Route& route, const Call& call, const Error& error) {
  const bool is_for_people = route.id == picture_page_id;
  if (error.fault() == Fault::gone && contains(route.pattern, "/image/")) {
    Response response =
        gone_response(call, error, is_for_people && !asks_for_json(call.request->header("Accept")));
    if (is_for_people) vary_by_accept(response);
    return response;
  }
  if (error.fault() == Fault::not_found && is_for_people)
    return absent_picture_page(call, 404, error.what(), "");
  if (error.fault() == Fault::unauthorised && is_for_people)
    return closed_page(call, error, "gallery/image/" + call.ids.at(0));
  return error_as_json(route, call, error);
}

}  // namespace

RouteGroup gallery_routes() {
  return {"gallery", gallery_table, on_gallery_error};
}

}  // namespace platen::server
