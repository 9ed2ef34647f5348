#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// A long list is given in parts. Each part has a cursor, with which the next is asked for.
namespace platen::services {

template <class Cursor = std::string>
struct ListRequest {
  std::int64_t limit = 100;
  std::optional<Cursor> after;  ///< The `next` of the part before.
};

template <class Item, class Cursor = std::string>
struct Listing {
  std::vector<Item> items;
  std::optional<Cursor> next;  ///< Nothing at the end of the list.
};

}  // namespace platen::services
