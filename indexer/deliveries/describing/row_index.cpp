#include "indexer/deliveries/describing/row_index.hpp"

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// Without folders such as data/ and objects/, which a row may name or leave out.
std::string comparable_path(std::string_view path) {
  path = trim(path, "/");
  std::string kept;
  for (const std::string_view name : split(store::folder_of(path), '/')) {
    const auto role = role_of_folder(name);
    if (!name.empty() && name != "data" && !(role && role->prefix.empty()))
      kept.append(name).append("/");
  }
  return name_key(kept.append(store::name_of(path)));
}

/// Also without the extension, and without the leading zeros that a spreadsheet drops.
std::string loose_path(std::string_view comparable) {
  return natural_key(
      item_name(may_hold_pages(comparable) ? store::stem_of(comparable) : comparable));
}

}  // namespace

void RowIndex::add(std::string_view key, std::uint32_t row) {
  std::string path = comparable_path(key);
  by_loose_path_.emplace(loose_path(path), row);
  if (contains(key, ":/"))
    from_elsewhere_.emplace(loose_path(store::name_of(path)), std::pair(loose_path(path), row));
  by_path_.emplace(std::move(path), row);
}

std::optional<std::uint32_t> RowIndex::find(std::string_view path) const {
  const std::string whole = comparable_path(path);
  // The whole path first, and then ever fewer of its folders.
  for (std::string_view rest = whole;; rest.remove_prefix(rest.find('/') + 1)) {
    if (const auto row = by_path_.find(std::string(rest)); row != by_path_.end())
      return row->second;
    if (const auto row = by_loose_path_.find(loose_path(rest)); row != by_loose_path_.end())
      return row->second;
    if (!contains(rest, "/")) break;
  }
  for (auto [row, end] = from_elsewhere_.equal_range(loose_path(store::name_of(whole))); row != end;
       ++row) {
    if (row->second.first.ends_with(loose_path('/' + whole))) return row->second.second;
  }
  return std::nullopt;
}

std::string_view path_in_scope(std::string_view path, std::string_view scope) {
  return path == scope ? store::name_of(path) : path.substr(store::join_path(scope, "").size());
}

}  // namespace platen::indexer
