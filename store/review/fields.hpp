#pragma once

#include "store/contents/fields.hpp"
#include "store/pages/fields.hpp"
#include "store/review/changes.hpp"
#include "store/review/proposals.hpp"

namespace platen::store {

void each_field(Is<PagePatch> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("fields", record.fields);
  visit("values", record.values);
}

void each_field(Is<LinePatch> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("correction", record.correction);
  visit("is_corrected", record.is_corrected);
}

void each_field(Is<ArticlePatch> auto& record, const auto& visit) {
  visit("number", record.number);
  visit("fields", record.fields);
  visit("values", record.values);
}

void each_field(Is<SignOffPatch> auto& record, const auto& visit) {
  visit("time", record.time);
}

void each_field(Is<Decision> auto& record, const auto& visit) {
  visit("number", record.number);
  visit("time", record.time);
  visit("summary", record.summary);
  visit("done", record.done);
  visit("undoing", record.undoing);
  visit("undoes", record.undoes);
  visit("undone_by", record.undone_by);
  visit("author", record.author);
}

void each_field(Is<ReviewSeen> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("review_revision", record.review_revision);
  visit("contents_revision", record.contents_revision);
}

void each_field(Is<RevisionSeen> auto& record, const auto& visit) {
  visit("revision", record.revision);
  visit("page_id", record.page_id);
  visit("mark", record.start);
}

void each_field(Is<Decide> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("summary", record.summary);
  visit("patches", record.patches);
  visit("seen", record.seen);
}

void each_field(Is<UndoDecision> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("number", record.number);
  visit("seen", record.seen);
}

void each_field(Is<ProposeFacts::Outcome> auto& record, const auto& visit) {
  visit("seen", record.seen);
  visit("pages", record.pages);
}

void each_field(Is<ProposeFacts> auto& record, const auto& visit) {
  visit("pages", record.pages);
  visit("outcome", record.outcome);
}

void each_field(Is<AcceptArticles::Outcome> auto& record, const auto& visit) {
  visit("seen", record.seen);
  visit("marks", record.starts);
}

void each_field(Is<AcceptArticles> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("run", record.run);
  visit("found", record.found);
  visit("places", record.places);
  visit("outcome", record.outcome);
}

}  // namespace platen::store
