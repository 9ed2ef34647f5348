#pragma once

#include <optional>
#include <string_view>

#include "store/collections/records.hpp"
#include "store/database/editor.hpp"

namespace platen::store {

TableList collection_tables();

std::optional<Collection> find_collection(const Snapshot& now, std::string_view id);

/// The collection that has this path now; the empty path is the library itself. If none is stored,
/// as in a catalogue that has not been scanned since its upgrade, this gives the record that a scan
/// would store for a folder without a description. The library's own then has no title.
Collection collection_at(const Snapshot& now, std::string_view path);

/// A record for a folder, with an id and an address that no other has. `left_by` is the id of a
/// collection that has just moved away from that path, and may not have been stored yet.
Collection new_collection(const Snapshot& now, std::string_view path,
                          std::string_view left_by = {});

/// The stored collection that has this id or address, or that has or last had this path. If it has
/// a successor, this is the successor.
std::optional<Collection> cited_collection(const Snapshot& now, std::string_view name);

void put(Editor& editor, const Collection& collection);

}  // namespace platen::store
