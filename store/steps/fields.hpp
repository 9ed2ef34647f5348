#pragma once

#include "store/encoding/fields.hpp"
#include "store/steps/records.hpp"

namespace platen::store {

void each_field(Is<TaskKey> auto& record, const auto& visit) {
  visit("job", record.job);
  visit("number", record.number);
}

void each_field(Is<Work> auto& record, const auto& visit) {
  visit("progress", record.progress);
  visit("task", record.task);
}

}  // namespace platen::store
