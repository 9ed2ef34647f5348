// Reading a book's issues and works.

#include "iiif/image/plan.hpp"
#include "indexer/articles/article_content.hpp"
#include "server/http/document.hpp"
#include "server/review/call.hpp"
#include "store/contents/entries.hpp"
#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

namespace platen::server {
namespace {

using store::BoundaryKind;

Json page_json(const store::Page& page) {
  return {{"pageId", page.id}, {"pageIndex", page.index}, {"pageLabel", store::label_of(page)}};
}

Json evidence_of(const store::Mark& mark) {
  if (!mark.decided.place) return mark.found.evidence;
  return Json::array({!mark.was_ever_found() ? "a person has made it start here"
                                             : "a person has moved its start here"});
}

std::string image_url(const Call& call, const store::Page& page, const PageBox& box) {
  const Size size = page.leaf.scan.size;
  const iiif::Policy& policy = call.holdings->policy;
  return call.urls.image_service(page.id) + '/' +
         iiif::canonical_path(iiif::Version::v3, iiif::plan_of_crop(box.on(size), size, policy),
                              size, policy);
}

/// Its sheets count from the entry's first page.
indexer::ArticleContent extract_of(const Call& call, const Volume& volume,
                                   const store::Entry& entry) {
  const std::vector<indexer::PageLayout> sheets =
      sheets_of(call, volume.pages, entry.first_page, entry.last_page);
  indexer::LinePosition end{sheets.size(), 0};
  if (entry.end && entry.end->place().page_id == sheets.back().page.id)
    end = {sheets.size() - 1, sheets.back().line_at(entry.end->place())};
  return indexer::content_between(sheets, {0, sheets.front().line_at(entry.mark->place())}, end);
}

}  // namespace

Json article_json(const Call& call, const Volume& volume, const store::Entry& entry) {
  const store::Mark& mark = *entry.mark;
  const std::string id = store::article_id(volume.book.id, mark);
  const std::string url =
      fmt::format("{}/api/books/{}/articles/{}", call.urls.base, volume.book.id, id);
  Json start = page_json(volume.pages[entry.first_page]);
  start.update({{"line", mark.place().line}, {"bbox", box_json(mark.place().box)}});
  Json end_evidence = entry.end ? evidence_of(*entry.end) : Json::array();
  end_evidence.insert(end_evidence.begin(),
                      entry.end
                          ? fmt::format("the {} \"{}\" starts", store::word_for(entry.end->kind()),
                                        entry.end->title())
                          : "the volume ends");
  return {{"id", id},
          {"title", mark.title()},
          {"kind", store::word_for(mark.kind())},
          {"issue", entry.issue ? Json(store::article_id(volume.book.id, *entry.issue)) : Json()},
          {"start", std::move(start)},
          {"end", page_json(volume.pages[entry.last_page])},
          {"is_manually_verified", mark.decided.is_verified},
          {"revision", mark.revision},
          {"evidence", {{"start", evidence_of(mark)}, {"end", std::move(end_evidence)}}},
          {"url", url},
          {"textUrl", url + "/text"},
          {"range", mark.kind() == BoundaryKind::advertisement
                        ? Json()
                        : Json(call.urls.range(volume.book.id, std::to_string(mark.number)))}};
}

Response list_articles(const Call& call) {
  const Volume volume(call);
  Json json{{"articles", Json::array()},
            {"issues", Json::array()},
            {"advertisements", Json::array()},
            {"run", nullptr}};
  for (const store::Entry& entry : volume.table) {
    const BoundaryKind kind = entry.mark->kind();
    json[kind == BoundaryKind::work ? "articles" : std::string(store::word_for(kind)) + 's']
        .push_back(article_json(call, volume, entry));
  }
  if (const store::SegmentRun& run = volume.contents.run; !run.sha256.empty()) {
    json["run"] = {{"file", store::segmentation_path(run.options)},
                   {"sha256", run.sha256},
                   {"manifestSha256", run.manifest_sha256},
                   {"acceptedAt", iso_time(run.accepted_at)}};
  }
  return revised_response(std::move(json), volume.review_revision);
}

Response export_article(const Call& call) {
  const Volume volume(call, true);
  const store::Entry& entry = volume.named_entry();
  const indexer::ArticleContent part = extract_of(call, volume, entry);
  Json json = article_json(call, volume, entry);
  json["text"] = part.text;
  json["images"] = json["pages"] = Json::array();
  for (const std::size_t sheet : part.pages) {
    const store::Page& page = volume.pages[entry.first_page + sheet];
    json["pages"].push_back(page_json(page));
    json["pages"].back()["imageUrl"] = image_url(call, page, {});
  }
  for (const auto& [sheet, illustration] : part.pictures) {
    const store::Page& page = volume.pages[entry.first_page + sheet];
    Json image{{"kind", illustration ? "illustration" : "plate"},
               {"imageUrl", image_url(call, page, illustration ? illustration->box : PageBox{})}};
    image.update(page_json(page));
    if (illustration)
      image.update({{"id", illustration->id},
                    {"url", call.urls.illustration(illustration->id)},
                    {"bbox", box_json(illustration->box)}});
    json["images"].push_back(std::move(image));
  }
  return revised_response(std::move(json), entry.mark->revision);
}

Response export_article_text(const Call& call) {
  const Volume volume(call, true);
  return Document(extract_of(call, volume, volume.named_entry()).text)
      .respond(*call.request, "text/plain; charset=utf-8");
}

}  // namespace platen::server
