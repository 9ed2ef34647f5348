#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "support/text/edtf.hpp"

namespace platen::indexer {

/// What the columns of a metadata spreadsheet stand for. Places count from 0.
struct SheetColumns {
  struct Column {
    std::size_t place = 0;
    std::string language;
  };

  /// The columns that give one field together.
  struct Group {
    std::string_view name;  ///< As `field_named` gives it; empty for a free field.
    std::string header;     ///< The first one's, without its language.
    std::vector<Column> columns;
    DayOrder day_order = DayOrder::unknown;
  };

  std::vector<std::string> headers;
  std::vector<Group> groups;
  std::vector<std::size_t> keys;     ///< The first of these that is filled names the row's object.
  std::vector<std::size_t> folders;  ///< Those of `keys` that may hold the folder of a file.
  std::vector<std::size_t> access;

  static SheetColumns of(std::vector<std::string> headers);
  static bool is_known_header(std::string_view header);
  /// Whether the header is a key of book.toml that gives no field, and that a row cannot set.
  static bool is_setting(std::string_view header);
};

}  // namespace platen::indexer
