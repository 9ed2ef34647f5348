// Collections, manifests and their parts.

#include "iiif/image/info.hpp"
#include "iiif/presentation/documents.hpp"
#include "iiif/presentation/ranges.hpp"
#include "iiif/presentation/writer.hpp"
#include "server/access/authenticator.hpp"
#include "server/presentation/annotation_routes.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "services/collections/replacements.hpp"
#include "services/presentation/collections.hpp"
#include "services/presentation/manifests.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using iiif::CanvasPart;

Response cached(const Call& call, const services::Revision& revision, const std::string& key,
                const std::function<std::string()>& write) {
  return document_response(call, *call.dependencies->documents->get(revision, key, write));
}

Response show_collection(const Call& call) {
  const iiif::Addresses urls = addresses_of(call);
  const std::string name = call.ids.empty() ? "" : call.ids[0];
  const std::int64_t part =
      parse_integer(call.request->parameter("part").value_or("0")).value_or(-1);
  if (part < 0) fail(Fault::bad_request, "The parameter part must be a whole number.");
  const services::Context& context = *call.context;
  return cached(call, services::library_revision(context), urls.collection(name, part), [&] {
    const iiif::Collection collection = services::presented_collection(
        context, call.principal, call.dependencies->documents->collections, name, part);
    return iiif::collection_json(collection, urls, context.image_policy());
  });
}

Response show_book(const Call& call, decltype(iiif::manifest_json)& write, std::string_view part) {
  const services::Context& context = *call.context;
  const iiif::Addresses urls = addresses_of(call);
  const iiif::Policy policy = context.image_policy();
  const std::string& id = call.ids.at(0);
  if (services::is_set_id(id)) {
    return document_response(
        call, write(services::set_manifest(context, call.principal, id), urls, policy));
  }
  std::string key = fmt::format("{} {}", part, urls.root());
  if (const auto& closed = call.restriction)
    key += fmt::format(" {} {} {}", word_for(closed->access), closed->open_thumbnails,
                       call.may_read());
  return cached(call, services::open_book(context, call.principal, id), key, [&] {
    return write(services::book_manifest(context, call.principal, id), urls, policy);
  });
}

Response show_manifest(const Call& call) {
  return show_book(call, iiif::manifest_json, "manifest");
}

Response show_sequence(const Call& call) {
  Call in_version_2 = call;
  in_version_2.version = 2;
  return show_book(in_version_2, iiif::sequence_json, "sequence");
}

Response show_range(const Call& call) {
  const auto [book, name] =
      services::cited_range(*call.context, call.principal, call.ids.at(0), call.ids.at(1));
  return document_response(call, iiif::range_json(book, name, addresses_of(call)));
}

template <CanvasPart Part>
Response show_canvas_part(const Call& call) {
  const std::string& id = call.ids.at(0);
  // The service would refuse an illustration too, but does not know where readers log in.
  if (contains(id, ":") && !call.may_read()) refuse(*call.restriction, call.urls.base);
  if (const auto filler = iiif::FillerId::in(id); filler && !contains(id, ":")) {
    const auto [next, book_id] =
        services::canvas_by_id(*call.context, call.principal, filler->canvas_id);
    return document_response(
        call, iiif::filler_json(next, filler->filler, Part, book_id, addresses_of(call)));
  }
  const auto [canvas, book_id] = services::canvas_by_id(*call.context, call.principal, id);
  return document_response(call, iiif::canvas_json(canvas, Part, book_id, addresses_of(call),
                                                   call.context->image_policy()));
}

/// Its id is the same in both versions.
Response show_canvas(const Call& call) {
  Call versioned = call;
  versioned.version = contains(call.request->header("Accept"), "presentation/2") ? 2 : 3;
  return show_canvas_part<CanvasPart::canvas>(versioned);
}

std::string manifest_in_its_place(const Call& call) {
  const auto book = services::book_in_place_of(*call.context, call.principal, call.ids.at(0));
  return book && !call.request->parameter("part") ? addresses_of(call).manifest(*book) : "";
}

std::string collection_in_its_place(const Call& call) {
  const auto found =
      services::collection_in_place_of(*call.context, call.principal, call.ids.at(0));
  return found ? addresses_of(call).collection(found->address) : "";
}

std::string canvas_in_its_place(const Call& call) {
  const auto article = parse_integer(call.ids.at(1));
  if (!article) return "";
  const auto canvas =
      services::canvas_in_place_of(*call.context, call.principal, call.ids.at(0), *article);
  return canvas ? call.urls.canvas(*canvas) : "";
}

void declare_granularity(Operation& operation) {
  operation.takes("granularity", "With word, the page's words come in place of its lines");
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/presentation/{version}/collection", anybody,
     handler<show_collection, documents::collection>, "getLibraryCollection",
     "The library as a collection"},
    {"GET", "/presentation/{version}/collection/{folder}", anybody,
     handler<show_collection, documents::collection>, "getCollection", "A collection",
     RouteLane::documents, manifest_in_its_place},
    {"GET", "/presentation/{version}/{bookId}/manifest", described,
     handler<show_manifest, documents::manifest>, "getManifest",
     "The manifest of a book, or of a set", RouteLane::documents, collection_in_its_place},
    {"GET", "/presentation/2/{bookId}/sequence", described,
     handler<show_sequence, documents::sequence>, "getSequence", "A book's sequence"},
    {"GET", "/presentation/{version}/{bookId}/range/{range}", readers,
     handler<show_range, documents::range>, "getRange", "An entry of a book's table of contents",
     RouteLane::documents, canvas_in_its_place},
    {"GET", "/presentation/canvas/{pageId}", described, handler<show_canvas, documents::canvas>,
     "getCanvas", "A canvas"},
    {"GET", "/presentation/{version}/page/{pageId}/images", described,
     handler<show_canvas_part<CanvasPart::images>, documents::annotation_page>,
     "getPaintingAnnotations", "The annotation page that paints a canvas"},
    {"GET", "/presentation/{version}/page/{pageId}/image", described,
     handler<show_canvas_part<CanvasPart::image>, documents::annotation>, "getPaintingAnnotation",
     "The annotation that paints a canvas"},
    {"GET", "/presentation/{version}/page/{pageId}/lines", readers,
     handler<show_lines, documents::annotation_page, declare_granularity>, "getLineAnnotations",
     "A page's lines as annotations"},
    {"GET", "/presentation/{version}/page/{pageId}/lines/{line}", readers,
     handler<show_lines, documents::annotation>, "getLineAnnotation", "One line"},
    {"GET", "/presentation/{version}/page/{pageId}/words", readers,
     handler<show_words, documents::annotation_page>, "getWordAnnotations",
     "A page's words as annotations"},
    {"GET", "/presentation/{version}/page/{pageId}/words/{word}", readers,
     handler<show_words, documents::annotation>, "getWordAnnotation",
     "One word, or several in a line"},
    {"GET", "/presentation/{version}/page/{pageId}/illustrations", readers,
     handler<show_illustrations, documents::annotation_page>, "getIllustrationAnnotations",
     "A page's illustrations as annotations"},
    {"GET", "/presentation/{version}/page/{pageId}/illustrations/{annotation}", readers,
     handler<show_illustrations, documents::annotation>, "getIllustrationAnnotation",
     "One illustration, note or link"},
});

}  // namespace

RouteGroup presentation_routes() {
  return {"presentation", routes};
}

iiif::Addresses addresses_of(const Call& call) {
  return {call.urls.base, call.version == 2 ? iiif::Version::v2 : iiif::Version::v3};
}

Response document_response(const Call& call, std::string json) {
  return document_response(call, Document(std::move(json)));
}

Response document_response(const Call& call, const Document& document) {
  // The Image API chooses by the same rules.
  const iiif::Addresses urls = addresses_of(call);
  std::string type(
      split(iiif::info_media_type(urls.version, call.request->header("Accept")), ';').front());
  if (type != "application/json")
    type += fmt::format(";profile=\"{}\"", iiif::PresentationWriter(urls).context());
  return document.respond(*call.request, type);
}

}  // namespace platen::server
