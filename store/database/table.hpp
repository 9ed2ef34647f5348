#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "store/database/lmdb.hpp"
#include "store/encoding/encoding.hpp"

namespace platen::store {

/// One of the catalogue's tables. Each folder of store/ defines its own tables as constants.
struct Table {
  const char* name = nullptr;  ///< As it is stored.
  /// For a table of records: words for one record, such as "a page", for messages about damage.
  const char* holds = nullptr;
  /// For a table of records: throws unless the bytes decode as a record.
  void (*require_readable)(std::string_view record) = nullptr;
};

/// A table whose values are plain bytes, mostly keys of another table.
struct IndexTable : Table {
  constexpr explicit IndexTable(const char* stored_name) : Table{stored_name} {}
};

/// A table whose values are encoded records, each with a checksum.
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
