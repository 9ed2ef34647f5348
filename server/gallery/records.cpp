#include "server/gallery/records.hpp"

#include <fmt/format.h>

#include "iiif/image/plan.hpp"
#include "iiif/presentation/content_state.hpp"
#include "server/api/revision.hpp"
#include "server/gallery/citation.hpp"
#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/illustrations/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"
#include "store/presentation/manifests.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::Featured;

constexpr Size thumbnail_room{560, 560};

Json featured_json(Featured featured) {
  return featured == Featured::by_score ? Json() : Json(featured == Featured::always);
}

Json book_json(const store::Book& book) {
  const store::Description& about = book.source.description;
  const auto year = parse_integer(about.year);
  return {{"id", book.id},
          {"title", about.title},
          {"author", or_null(fmt::format("{}", fmt::join(about.authors, "; ")))},
          {"year", year ? Json(*year) : or_null(about.year)},
          {"doi", or_null(about.doi)},
          {"rights", or_null(about.rights)},
          {"attribution", or_null(about.attribution)}};
}

Json edits_json(const store::Edits& edits) {
  Json json = Json::object();
  if (edits.description) json["description"] = *edits.description;
  if (edits.type) json["type"] = *edits.type;
  if (edits.box) json["bbox"] = box_json(*edits.box);
  if (edits.quality) json["gallery_quality"] = *edits.quality;
  if (edits.rationale) json["gallery_rationale"] = *edits.rationale;
  if (edits.featured) json["featured"] = featured_json(*edits.featured);
  return json;
}

void add_remarks(Json& json, const store::PlacedIllustration& found, const iiif::Addresses& urls) {
  json["notes"] = json["links"] = Json::array();
  for (const store::Remark& remark : found.illustration.remarks) {
    const bool is_link = !remark.uri.empty();
    Json entry{{"number", remark.number}, {is_link ? "label" : "text", remark.text}};
    if (is_link) entry["uri"] = remark.uri;
    entry["created_at"] = iso_time(remark.created_at);
    entry["annotation"] = fmt::format("{}/{}.{}", urls.of_page(found.page.id, "illustrations"),
                                      found.illustration.id, remark.number);
    json[is_link ? "links" : "notes"].push_back(std::move(entry));
  }
}

}  // namespace

std::string crop_url(const Call& call, const store::Page& page, const PageBox& box, Size room) {
  const Size size = page.leaf.scan.size;
  const iiif::Policy& policy = call.holdings->policy;
  const iiif::Plan plan = iiif::plan_of_crop(box.on(size), size, policy, room);
  return call.urls.image_service(page.id) + '/' +
         iiif::canonical_path(iiif::Version::v3, plan, size, policy);
}

std::string reading_url(const store::Page& page, const iiif::Addresses& urls) {
  return fmt::format("{}/mirador?book={}&canvas={}", urls.base, page.book_id, page.id);
}

Json item_json(const Call& call, const store::Snapshot& catalogue,
               const store::PlacedIllustration& found) {
  const auto& [page, record] = found;
  const store::Finding& shown = record.shown;
  const Json book = book_json(store::find_book(catalogue, page.book_id).value_or(store::Book{}));
  const Size size = shown.box.on(page.leaf.scan.size).size();
  return {{"id", record.id},
          {"url", call.urls.illustration(record.id)},
          {"pageId", page.id},
          {"bookId", page.book_id},
          {"pageNumber", page.index + 1},
          {"pageLabel", store::label_of(page)},
          {"detectionIndex", parse_integer(split(record.id, ':').back()).value_or(0)},
          {"imageUrl", crop_url(call, page, shown.box)},
          {"thumbnailUrl", crop_url(call, page, shown.box, thumbnail_room)},
          {"width", size.width},
          {"height", size.height},
          {"description", shown.description},
          {"type", record.type()},
          {"bbox", box_json(shown.box)},
          {"detection_source", store::word_for(shown.origin)},
          {"model", or_null(shown.model)},
          {"confidence", shown.confidence},
          {"gallery_quality", shown.quality},
          {"featured", featured_json(record.featured())},
          {"bookTitle", book.at("title")},
          {"author", book.at("author")},
          {"year", book.at("year")}};
}

Json record_json(const Call& call, const store::Snapshot& catalogue,
                 const store::PlacedIllustration& found) {
  const auto& [page, record] = found;
  const store::Book book = store::find_book(catalogue, page.book_id).value_or(store::Book{});
  const Citation citation(found, book.source.description, call.urls);
  const Rect box = record.shown.box.on(page.leaf.scan.size);
  const store::Side side = store::side_at(page, box);
  const std::string state = iiif::encoded_content_state(
      page.book_id, side.id(), side.part_of(box, page.leaf.scan.size), call.urls);
  Json history = Json::array();
  for (const auto& [replaced_at, edits, author] : record.history)
    history.push_back({{"replaced_at", iso_time(replaced_at)}, {"values", edits_json(edits)}});
  Json json = item_json(call, catalogue, found);
  json.update({{"gallery_rationale", record.shown.rationale},
               {"detected_at", iso_time(record.detected_at)},
               {"verified", record.is_verified()},
               {"listed", record.is_listed()},
               {"revision", record.revision},
               {"edits", edits_json(record.edits)},
               {"history", std::move(history)},
               {"book", book_json(book)},
               {"pageUrl", reading_url(page, call.urls)},
               {"manifest", call.urls.manifest(page.book_id)},
               {"canvas", call.urls.canvas(side.id())},
               {"annotation", call.urls.of_page(page.id, "illustrations") + '/' + record.id},
               {"contentState", state},
               {"contentStateUrl", call.urls.base + "/mirador?iiif-content=" + state},
               {"citation", citation.plain()},
               {"bibtex", citation.bibtex()},
               {"csl", citation.csl()}});
  add_remarks(json, found, call.urls);
  return json;
}

Response record_response(const Call& call, const std::string& id, int status) {
  return call.read([&](const store::Snapshot& now) {
    const store::PlacedIllustration found = store::existing_illustration(now, id);
    return revised_response(record_json(call, now, found), found.illustration.revision, status);
  });
}

}  // namespace platen::server
