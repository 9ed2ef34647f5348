#include "store/shelving/deliveries.hpp"

#include <fmt/core.h>

#include "store/database/keys.hpp"
#include "store/shelving/changes.hpp"

namespace platen::store {
namespace {

/// The `path_key` of a folder: its digest, a space, and its path.
constexpr IndexTable deliveries_table{"deliveries"};

}  // namespace

TableList delivery_tables() {
  return {&deliveries_table};
}

std::unordered_map<std::string, std::string> delivery_digests(const Snapshot& now) {
  std::unordered_map<std::string, std::string> digests;
  now.scan(deliveries_table, {}, [&](std::string_view, std::string_view note) {
    const std::size_t space = note.find(' ');
    digests.emplace(note.substr(space + 1), note.substr(0, space));
    return true;
  });
  return digests;
}

void carry_out(Editor& editor, const RecordDeliveries& change) {
  for (const auto& [path, digest] : change.digests) {
    if (digest.empty()) {
      editor.remove(deliveries_table, path_key(path));
    } else {
      editor.write(deliveries_table, path_key(path), fmt::format("{} {}", digest, path));
    }
  }
}

}  // namespace platen::store
