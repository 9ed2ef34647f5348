#pragma once

#include "store/contents/changes.hpp"
#include "store/contents/records.hpp"
#include "store/encoding/fields.hpp"

namespace platen::store {

void each_field(Is<Place> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("box", record.box);
  visit("line", record.line);
  visit("opens_page", record.opens_page);
}

void each_field(Is<Area> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("box", record.box);
}

void each_field(Is<GivenEntry> auto& record, const auto& visit) {
  visit("position", record.position);
  visit("depth", record.depth);
  visit("areas", record.areas);
  visit("titles", record.titles);
}

void each_field(Is<Boundary> auto& record, const auto& visit) {
  visit("kind", record.kind);
  visit("place", record.place);
  visit("title", record.title);
  visit("evidence", record.evidence);
  visit("given", record.given);
}

void each_field(Is<SegmentationOptions> auto& record, const auto& visit) {
  visit("name", record.name);
  visit("threshold", record.threshold);
  visit("splits_at_rules", record.splits_at_rules);
}

void each_field(Is<SegmentRun> auto& record, const auto& visit) {
  visit("options", record.options);
  visit("method", record.method);
  visit("manifest_sha256", record.manifest_sha256);
  visit("sha256", record.sha256);
  visit("accepted_at", record.accepted_at);
  visit("problem", record.problem);
}

void each_field(Is<ArticleDecisions> auto& record, const auto& visit) {
  visit("place", record.place);
  visit("title", record.title);
  visit("is_shown", record.is_shown);
  visit("is_verified", record.is_verified);
}

void each_field(Is<ArticleStart> auto& record, const auto& visit) {
  visit("number", record.number);
  visit("found", record.found);
  visit("is_found", record.is_found);
  visit("decided", record.decided);
  visit("revision", record.revision);
  visit("successor", record.successor);
}

void each_field(Is<Contents> auto& record, const auto& visit) {
  visit("marks", record.starts);
  visit("run", record.run);
  visit("revision", record.revision);
}

void each_field(Is<RequestArticles> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
}

}  // namespace platen::store
