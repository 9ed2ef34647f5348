#pragma once

#include "store/catalogue/change.hpp"
#include "store/catalogue/membership.hpp"
#include "store/jobs/fields.hpp"
#include "store/people/fields.hpp"
#include "store/sealing/fields.hpp"
#include "store/shelving/fields.hpp"
#include "store/tiles/fields.hpp"

namespace platen::store {

void each_field(Is<DropUndecided> auto& /*record*/, const auto& /*visit*/) {}

void each_field(Is<Change> auto& record, const auto& visit) {
  visit("what", record.what);
  visit("time", record.time);
  visit("author", record.author);
  visit("settles", record.settles);
}

void each_field(Is<Membership> auto& record, const auto& visit) {
  visit("cluster", record.cluster);
  visit("position", record.position);
  visit("mark", record.mark);
  visit("format", record.format);
}

void each_field(Is<ChangeResult> auto& record, const auto& visit) {
  visit("outcome", record.outcome);
  visit("refusal", record.refusal);
  visit("cause", record.cause);
  visit("books", record.books);
  visit("edited_pages", record.edited_pages);
}

}  // namespace platen::store
