// Collections, manifests and their parts.

#include "iiif/image/info.hpp"
#include "iiif/presentation/documents.hpp"
#include "iiif/presentation/ranges.hpp"
#include "iiif/presentation/writer.hpp"
#include "server/gallery/records.hpp"
#include "server/presentation/annotation_routes.hpp"
#include "server/presentation/collections.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/groups.hpp"
#include "support/process/memory_claim.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using iiif::CanvasPart;
using store::Snapshot;

/// Kept until the tally with this id changes.
Response cached(const Call& call, std::string_view tally, const std::string& key,
                const std::function<std::string()>& write) {
  const std::uint64_t revision =
      call.read([&](const Snapshot& now) { return now.tally(tally).revision; });
  return document_response(call, *call.parts->documents->get(tally, revision, key, write));
}

Response show_collection(const Call& call) {
  const iiif::Addresses urls = addresses_of(call);
  const std::string path = call.ids.empty() ? "" : call.ids[0];
  const std::int64_t part =
      parse_integer(call.request->parameter("part").value_or("0")).value_or(-1);
  if (part < 0) fail(Fault::bad_request, "The parameter part must be a whole number.");
  return cached(call, store::library_tally, urls.collection(path, part), [&] {
    const std::string name = call.holdings->context.library->name();
    return iiif::collection_json(call.read([&](const Snapshot& now) {
      const auto index = call.parts->documents->folders.get(
          store::library_tally, now.tally(store::library_tally).revision, path,
          [&] { return FolderIndex::of(now, path); });
      return collection_of(now, *call.parts->gate, *index, path, part, name);
    }),
                                 urls, call.holdings->policy);
  });
}

iiif::Manifest manifest_of_set(const Call& call) {
  const store::IllustrationSet set = visible_set(call, call.ids.at(0));
  return call.read([&](const Snapshot& now) {
    iiif::Manifest manifest = store::manifest_of(now, set);
    for (iiif::Canvas& canvas : manifest.canvases) {
      const store::Book book = now.listed_book(now.listed_page(canvas.page_id).book_id);
      canvas.restriction = call.parts->gate->as_catalogued(book);
    }
    return manifest;
  });
}

Response show_book(const Call& call, decltype(iiif::manifest_json)& write, std::string_view part) {
  const iiif::Addresses urls = addresses_of(call);
  if (call.ids.at(0).starts_with(store::set_prefix))
    return document_response(call, write(manifest_of_set(call), urls, call.holdings->policy));
  const std::string id = call.holdings->book(call.ids.at(0)).id;
  call.holdings->background->note_reader(id);
  std::string key = fmt::format("{} {}", part, urls.root());
  if (const auto& closed = call.restriction)
    key += fmt::format(" {} {} {}", word_for(closed->access), closed->open_thumbnails,
                       call.may_read());
  return cached(call, id, key,
                [&] { return write(manifest_for(call), urls, call.holdings->policy); });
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
  // In a book's successor, the entry may have another number.
  const auto cited = parse_integer(call.ids.at(1));
  const std::int64_t number = call.read(
      [&](const Snapshot& now) { return now.cited_mark(call.ids.at(0), cited.value_or(0)); });
  const std::string name = cited ? std::to_string(number) : call.ids.at(1);
  const auto book = call.holdings->manifest_of(call.ids.at(0), number);
  return document_response(call, iiif::range_json(book, name, addresses_of(call)));
}

template <CanvasPart Part>
Response show_canvas_part(const Call& call) {
  const std::string& id = call.ids.at(0);
  const bool is_illustration = contains(id, ":");
  // Its label is its description.
  if (is_illustration && !call.may_read()) refuse(*call.restriction, call.urls.base);
  const auto shown = call.holdings->side(id.substr(0, id.find(':')));
  return document_response(call, call.read([&](const Snapshot& now) {
    const auto& [page, side] = shown;
    const store::Book book = now.listed_book(page.book_id);
    iiif::Canvas canvas =
        is_illustration ? store::canvas_of(now, now.living_illustration(id))
                        : store::canvas_of(page, side, book.binding.description.is_right_to_left());
    canvas.restriction = call.restriction;
    return iiif::canvas_json(canvas, Part, book.id, addresses_of(call), call.holdings->policy);
  }));
}

/// Its id is the same in both versions.
Response show_canvas(const Call& call) {
  Call versioned = call;
  versioned.version = contains(call.request->header("Accept"), "presentation/2") ? 2 : 3;
  return show_canvas_part<CanvasPart::canvas>(versioned);
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/presentation/{version}/collection", anybody, show_collection,
     "The library as a collection", "part"},
    {"GET", "/presentation/{version}/collection/{folder}", anybody, show_collection,
     "A folder as a collection", "part"},
    {"GET", "/presentation/{version}/{bookId}/manifest", described, show_manifest,
     "The manifest of a book, or of a set"},
    {"GET", "/presentation/2/{bookId}/sequence", described, show_sequence, "Its sequence"},
    {"GET", "/presentation/{version}/{bookId}/range/{range}", readers, show_range,
     "An entry of its table of contents"},
    {"GET", "/presentation/canvas/{pageId}", described, show_canvas, "A canvas"},
    {"GET", "/presentation/{version}/page/{pageId}/images", described,
     show_canvas_part<CanvasPart::images>, "The annotation page that paints a canvas"},
    {"GET", "/presentation/{version}/page/{pageId}/image", described,
     show_canvas_part<CanvasPart::image>, "The annotation that paints a canvas"},
    {"GET", "/presentation/{version}/page/{pageId}/lines", readers, show_lines,
     "A page's lines as annotations", "granularity"},
    {"GET", "/presentation/{version}/page/{pageId}/lines/{line}", readers, show_lines, "One line"},
    {"GET", "/presentation/{version}/page/{pageId}/words", readers, show_words,
     "A page's words as annotations"},
    {"GET", "/presentation/{version}/page/{pageId}/words/{word}", readers, show_words,
     "One word, or several in a line"},
    {"GET", "/presentation/{version}/page/{pageId}/illustrations", readers, show_illustrations,
     "A page's illustrations as annotations"},
    {"GET", "/presentation/{version}/page/{pageId}/illustrations/{annotation}", readers,
     show_illustrations, "One illustration, note or link"},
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

void claim_memory_for_pages(const Call& call, std::string_view book_id,
                            std::uint64_t bytes_a_page) {
  const std::int64_t pages =
      call.read([&](const Snapshot& now) { return now.tally(now.listed_book(book_id).id).pages; });
  ReplyMemory::claim(pages * bytes_a_page, "The list of this book's pages");
}

iiif::Manifest manifest_for(const Call& call) {
  // A growing vector has up to three times its records' size, and their strings lie outside it.
  claim_memory_for_pages(call, call.ids.at(0), (3 * sizeof(store::Page)) + 1024);
  iiif::Manifest manifest = call.holdings->manifest_of(call.ids.at(0));
  for (iiif::Canvas& canvas : manifest.canvases) canvas.restriction = call.restriction;
  // The titles of its works are a part of its text.
  if (!call.may_read()) manifest.contents.clear();
  return manifest;
}

}  // namespace platen::server
