#pragma once

#include "store/pages/fields.hpp"
#include "store/tiles/changes.hpp"

namespace platen::store {

void each_field(Is<FinishTiles> auto& record, const auto& visit) {
  visit("task", record.task);
  visit("sha256", record.sha256);
  visit("tiles", record.tiles);
  visit("most_tile_bytes", record.most_tile_bytes);
}

void each_field(Is<DropTiles> auto& record, const auto& visit) {
  visit("page_ids", record.page_ids);
  visit("full_at_bytes", record.full_at_bytes);
}

}  // namespace platen::store
