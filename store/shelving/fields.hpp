#pragma once

#include "store/books/fields.hpp"
#include "store/collections/fields.hpp"
#include "store/illustrations/fields.hpp"
#include "store/review/fields.hpp"
#include "store/shelving/changes.hpp"
#include "store/versions/fields.hpp"

namespace platen::store {

void each_field(Is<InheritedPage> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("proposed", record.proposed);
  visit("decided", record.decided);
  visit("corrections", record.corrections);
  visit("revision", record.revision);
}

void each_field(Is<InheritedBook> auto& record, const auto& visit) {
  visit("seen", record.seen);
  visit("signed_off_at", record.signed_off_at);
  visit("closed_source", record.closed_source);
  visit("contents", record.contents);
  visit("log", record.log);
  visit("pages", record.pages);
}

void each_field(Is<Inheritance> auto& record, const auto& visit) {
  visit("books", record.books);
  visit("illustrations", record.illustrations);
}

void each_field(Is<ShelveBooks::Shelved> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("binding", record.source);
  visit("pages", record.pages);
  visit("contents", record.contents);
}

void each_field(Is<ShelveBooks::Withdrawn> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("successor", record.successor);
  visit("divided_into", record.divided_into);
}

void each_field(Is<ShelveBooks> auto& record, const auto& visit) {
  visit("books", record.books);
  visit("withdrawn", record.withdrawn);
  visit("successors", record.successors);
  visit("steps", record.steps);
  visit("outcome", record.outcome);
  visit("collections", record.collections);
}

void each_field(Is<RecordDeliveries> auto& record, const auto& visit) {
  visit("digests", record.digests);
}

void each_field(Is<RecoverPack::Recovered> auto& record, const auto& visit) {
  visit("active", record.active);
  visit("sha256", record.sha256);
  visit("tiles", record.tiles);
  visit("illustrations", record.illustrations);
}

void each_field(Is<RecoverPack> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("pages", record.pages);
  visit("versions", record.versions);
  visit("inactive", record.inactive);
}

}  // namespace platen::store
