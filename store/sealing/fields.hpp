#pragma once

#include "store/books/fields.hpp"
#include "store/sealing/changes.hpp"

namespace platen::store {

void each_field(Is<SealPack> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("revision", record.revision);
  visit("seal", record.seal);
}

void each_field(Is<UnsealPack> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
}

}  // namespace platen::store
