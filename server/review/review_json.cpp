#include "server/review/review_json.hpp"

#include "server/api/book_json.hpp"
#include "server/schema/shared_types.hpp"
#include "store/pages/records.hpp"
#include "store/versions/records.hpp"

namespace platen::server {

void describe(Fields& out, const AwaitingList& list) {
  out.name("AwaitingList");
  out.add("books", list.books, "In the order of their paths");
  add_next(out, list.next);
}

void describe(Fields& out, const services::AwaitingBook& book) {
  out.name("AwaitingBook");
  out.add("id", book.id, "The book's id");
  out.add("title", book.title, "Its title");
  out.add("path", book.path, "Its folder or file in the library");
  out.add("pageCount", book.page_count, "The number of its pages");
  out.add("url", out.urls().base + "/review/" + book.id, "Where a person reviews it");
}

void describe(Fields& out, const services::BookReview& review) {
  out.name("BookReview");
  out.add("id", review.book.id, "The book's id");
  out.add("title", review.book.source.description.title, "Its title");
  out.add("version", review.version, "The active version of its pack");
  out.add("signedOffAt", time_or_null(review.book.signed_off_at), "When its review was ended");
  out.add("pages", review.pages, "All of them, the doubtful ones first");
  out.add_revision(review.revision);
}

void describe(Fields& out, const services::ReviewedPage& reviewed) {
  out.name("ReviewedPage");
  add_page_facts(out, reviewed.page);
  add_illustration_count(out, reviewed.page);
  out.add("reasons", reviewed.reasons, "Why it is doubtful, the gravest first");
}

void describe(Fields& out, const VersionList& list) {
  out.name("VersionList");
  out.add("versions", list.versions, "The oldest first");
}

void describe(Fields& out, const services::VersionSummary& summary) {
  const store::PackVersion& version = summary.version;
  out.name("PackVersion");
  out.add("number", version.number, "From 1");
  out.add("status", Word<store::version_statuses>{store::word_for(summary.status)},
          "The active one is served");
  out.add("description", version.description, "What its maker has said about it");
  out.add("createdAt", time_or_null(version.created_at), "When it was made");
  out.add("manifestSha256", unless_empty(summary.manifest_sha256), "The hash of its manifest");
  out.add("supersededBy", unless_empty(version.superseded_by), "The version that has replaced it");
}

void describe(Fields& out, const DecisionList& list) {
  out.name("DecisionList");
  out.add("decisions", list.decisions, "The latest first");
  add_next(out, list.next);
}

void describe(Fields& out, const services::LogEntry& entry) {
  out.name("Decision");
  out.add("id", entry.number, "Its number in the book, from 1");
  out.add("time", Time{entry.time}, "When it was made");
  out.add("summary", entry.summary, "What was decided, for people");
  out.add("undoes", unless_empty(entry.undoes), "The decision that it takes back");
  out.add("undoneBy", unless_empty(entry.undone_by), "The decision that has taken it back");
  out.add("author", unless_empty(entry.author),
          "Who made it. Null if that was not recorded, or if the caller is not staff");
}

void describe(Fields& out, const services::PageDetails& details) {
  std::vector<std::string> canvases;
  canvases.reserve(details.canvas_ids.size());
  for (const std::string& id : details.canvas_ids) canvases.push_back(out.urls().canvas(id));
  out.name("PageDetails");
  describe(out, services::BookPage{details.page, true});
  out.add("bookId", details.page.book_id, "Its book");
  out.add("proposed", details.page.proposed, "What the indexer makes of it");
  out.add("canvases", canvases, "Its IIIF canvas, or its two if it is split");
}

void describe(Fields& out, const store::PageFacts& proposed) {
  out.name("ProposedFacts");
  out.add("type", unless_empty(proposed.type), "Such as content, cover, plate or blank");
  out.add("label", unless_empty(proposed.number), "Its printed number");
  out.add({"isSpread", "is_spread"}, proposed.is_spread || !proposed.spread_with.empty(),
          "Whether it shows two facing pages, or is half of a pair");
  out.add({"isSpreadWith", "is_spread_with"}, unless_empty(proposed.spread_with),
          "The id of the other page of its pair");
}

void describe(Fields& out, const services::PageLines& page) {
  out.name("PageLines");
  out.add("lines", page.lines, "In reading order");
  out.add_revision(page.revision);
}

void describe(Fields& out, const services::TextLine& line) {
  out.name("Line");
  out.add("name", line.name, "Names it in a request. A correction may change it");
  out.add("text", line.text, "With any correction");
  out.add("bbox", box_or_null(line.box), "Where it is; null in text without boxes");
  out.add("confidence", share_or_null(line.confidence), "The OCR's, from 0 to 1");
  out.add("original", line.original, "What the OCR has read, if the line is corrected");
  out.add("annotation", out.urls().of_page(line.page_id, "lines") + '/' + line.name,
          "Its IIIF annotation");
}

void describe(Inputs& in, services::SignOff& decision) {
  in.body("ReviewPatch");
  in.required_field({"signedOff", "signed_off"}, decision.is_signed_off,
                    "True ends the review, and false opens it again. It is needed");
  in.revision(decision.revision);
}

void describe(Inputs& in, services::PageEdit& edit) {
  in.body("PagePatch");
  in.field("type", edit.type,
           "content, cover, plate, blank, advertisement, foldout or target. Null leaves it to the "
           "indexer",
           up_to(200));
  in.field("label", edit.label, "Its printed number. Null leaves it to the indexer", up_to(40));
  in.field({"isSpread", "is_spread"}, edit.is_spread,
           "Whether it shows two facing pages. Null leaves that to the indexer");
  in.field({"isSpreadWith", "is_spread_with"}, edit.spread_with,
           "The id of the page before or after it, to pair the two; or null", up_to(200));
  in.field({"splitAt", "split_at"}, edit.split_at,
           "Where to split it into two canvases, as a share of its width; or null",
           {services::leftmost_split, services::rightmost_split});
  in.field({"needsTranscription", "needs_transcription"}, edit.needs_transcription,
           "True lists it first in the review");
  in.field({"isManuallyVerified", "is_manually_verified"}, edit.is_verified,
           "If true, nothing more is proposed for it");
  in.revision(edit.revision);
}

void describe(Inputs& in, services::LineCorrection& correction) {
  in.body("LinePatch");
  in.required_field("text", correction.text,
                    "Null brings back the OCR's text, and an empty one removes the line",
                    up_to(2000));
  in.revision(correction.revision);
}

}  // namespace platen::server
