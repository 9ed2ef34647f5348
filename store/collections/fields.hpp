#pragma once

#include "store/books/fields.hpp"
#include "store/collections/records.hpp"

namespace platen::store {

void each_field(Is<Collection> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("path", record.path);
  visit("address", record.address);
  visit("description", record.description);
  visit("successor", record.successor);
}

}  // namespace platen::store
