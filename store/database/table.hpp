#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "store/database/lmdb.hpp"
#include "store/encoding/encoding.hpp"

namespace platen::store {

/// One of the catalogue's tables. Each subject defines its own as constants.
struct Table {
  const char* name = nullptr;  ///< As it is stored.
  /// For a table of records: what one is, such as "a page", for messages about damage.
  const char* holds = nullptr;
  /// For a table of records: throws unless the bytes are one.
  void (*require_readable)(std::string_view record) = nullptr;
};

/// Its values are plain bytes, mostly keys of another table.
struct IndexTable : Table {
  constexpr explicit IndexTable(const char* stored_name) : Table{stored_name} {}
};

/// Its values are encoded records, each with a checksum.
template <class Record>
struct RecordTable : Table {
  constexpr RecordTable(const char* stored_name, const char* one_record)
      : Table{stored_name, one_record,
              [](std::string_view record) { decode<Record>(record, UnknownFields::refuse); }} {}
};

using TableList = std::vector<const Table*>;

/// LMDB's handle for each table of an open catalogue.
using OpenTables = std::vector<std::pair<const Table*, lmdb::Table>>;

}  // namespace platen::store
