#pragma once

#include "store/encoding/fields.hpp"
#include "store/people/logins.hpp"

namespace platen::store {

void each_field(Is<EndLogins> auto& record, const auto& visit) {
  visit("expiries", record.expiries);
}

}  // namespace platen::store
