#include "store/collections/tables.hpp"

#include <fmt/core.h>

#include "store/books/tallies.hpp"
#include "store/collections/fields.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "store/library/names.hpp"
#include "support/hash.hpp"

namespace platen::store {

PLATEN_ENCODED(Collection);

namespace {

/// Id: Collection.
constexpr RecordTable<Collection> collections_table{"collections", "a collection"};
/// The `path_key` of a path: the id of the last collection that had it.
constexpr IndexTable paths_table{"collection_paths"};
/// The `path_key` of an address: the id of its collection.
constexpr IndexTable addresses_table{"collection_addresses"};

constexpr std::size_t id_length = 16;

std::optional<Collection> indexed_in(const Snapshot& now, const IndexTable& table,
                                     std::string_view path) {
  const auto id = now.get(table, path_key(path));
  return id ? find_collection(now, *id) : std::nullopt;
}

}  // namespace

TableList collection_tables() {
  return {&collections_table, &paths_table, &addresses_table};
}

std::optional<Collection> find_collection(const Snapshot& now, std::string_view id) {
  return id.size() == id_length ? now.get(collections_table, id) : std::nullopt;
}

Collection collection_at(const Snapshot& now, std::string_view path) {
  if (auto stored = indexed_in(now, paths_table, path); stored && stored->path == path)
    return std::move(*stored);
  return new_collection(now, path);
}

Collection new_collection(const Snapshot& now, std::string_view path, std::string_view left_by) {
  Collection made{.path = std::string(path), .description = {.title = composed(name_of(path))}};
  for (int attempt = 0; made.id.empty() || made.id == left_by || find_collection(now, made.id);
       ++attempt) {
    made.id =
        'c' + sha256_hex(fmt::format("{} {}", attempt, composed(path))).substr(0, id_length - 1);
  }
  made.address = !left_by.empty() || now.get(addresses_table, path_key(path)) ? made.id : made.path;
  return made;
}

std::optional<Collection> cited_collection(const Snapshot& now, std::string_view name) {
  auto found = find_collection(now, name);
  if (!found) found = indexed_in(now, addresses_table, name);
  if (!found) found = indexed_in(now, paths_table, name);
  while (found && !found->successor.empty()) found = find_collection(now, found->successor);
  return found;
}

void put(Editor& editor, const Collection& collection) {
  if (find_collection(editor, collection.id) == collection) return;
  editor.write(collections_table, collection.id, collection);
  editor.write(paths_table, path_key(collection.path), collection.id);
  editor.write(addresses_table, path_key(collection.address), collection.id);
  advance_library_revision(editor);
}

}  // namespace platen::store
