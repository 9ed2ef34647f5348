#pragma once

#include "store/books/records.hpp"
#include "store/encoding/fields.hpp"

namespace platen::store {

void each_field(Is<DescriptionField> auto& record, const auto& visit) {
  visit("name", record.name);
  visit("label", record.label);
  visit("values", record.values);
  visit("details", record.details);
  visit("origin", record.origin);
}

void each_field(Is<Description> auto& record, const auto& visit) {
  visit("title", record.title);
  visit("authors", record.authors);
  visit("year", record.year);
  visit("doi", record.doi);
  visit("ark", record.ark);
  visit("language", record.language);
  visit("ocr_language", record.ocr_language);
  visit("rights", record.rights);
  visit("attribution", record.attribution);
  visit("viewing_direction", record.viewing_direction);
  visit("access", record.access);
  visit("open_thumbnails", record.open_thumbnails);
  visit("identifier", record.identifier);
  visit("metadata", record.metadata);
  visit("date", record.date);
  visit("fields", record.fields);
}

void each_field(Is<Problem> auto& record, const auto& visit) {
  visit("source", record.source);
  visit("cause", record.cause);
}

void each_field(Is<BookSource> auto& record, const auto& visit) {
  visit("path", record.path);
  visit("kind", record.kind);
  visit("signature", record.signature);
  visit("is_mounted_apart", record.is_mounted_apart);
  visit("description", record.description);
  visit("problems", record.problems);
  visit("has_moved_closed", record.has_moved_closed);
  visit("layout", record.layout);
  visit("delivery", record.delivery);
  visit("collections", record.collections);
  visit("holders", record.holders);
  visit("cover", record.cover);
}

void each_field(Is<Book> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("binding", record.source);
  visit("added_at", record.added_at);
  visit("withdrawn_at", record.withdrawn_at);
  visit("successor", record.successor);
  visit("read_job", record.read_job);
  visit("signed_off_at", record.signed_off_at);
  visit("divided_into", record.divided_into);
}

void each_field(Is<Tally::Step> auto& record, const auto& visit) {
  visit("done", record.done);
  visit("failed", record.failed);
}

void each_field(Is<Tally> auto& record, const auto& visit) {
  visit("pages", record.pages);
  visit("steps", record.steps);
  visit("illustrations", record.illustrations);
  visit("with_text", record.with_text);
  visit("tiled", record.tiled);
  visit("tile_bytes", record.tile_bytes);
  visit("revision", record.revision);
}

void each_field(Is<Seal> auto& record, const auto& visit) {
  visit("manifest_sha256", record.manifest_sha256);
  visit("created_at", record.created_at);
  visit("updated_at", record.updated_at);
  visit("is_broken", record.is_broken);
  visit("unneeded", record.unneeded);
}

void each_field(Is<CatalogueState> auto& record, const auto& visit) {
  visit("last_job", record.last_job);
  visit("withdrawals", record.withdrawals);
  visit("full_at_bytes", record.full_at_bytes);
  visit("empty_since", record.empty_since);
  visit("problems", record.problems);
  visit("switches", record.switches);
  visit("switched_books", record.switched_books);
}

}  // namespace platen::store
