#include "indexer/deliveries/describing/sheet_check.hpp"

#include <algorithm>

#include "indexer/deliveries/describing/sheet_index.hpp"
#include "indexer/deliveries/files/delivery_context.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// Those of the sorted paths that are the folder's own, or lie below it.
std::vector<std::string> paths_in(const std::vector<std::string>& sorted, std::string_view folder) {
  std::vector<std::string> inside;
  for (auto each = std::ranges::lower_bound(sorted, folder);
       each != sorted.end() && each->starts_with(folder); ++each) {
    if (lies_in(*each, folder)) inside.push_back(*each);
  }
  return inside;
}

}  // namespace

std::vector<SheetCheckTask> checks_for(const std::vector<LibraryFile>& sheets,
                                       std::vector<std::string> books) {
  std::vector<std::string> scopes;
  scopes.reserve(sheets.size());
  for (const LibraryFile& sheet : sheets) scopes.emplace_back(scope_of_sheet(sheet.path));
  std::ranges::sort(scopes);
  std::ranges::sort(books);
  std::vector<SheetCheckTask> tasks;
  for (const LibraryFile& sheet : sheets) {
    const std::string_view scope = scope_of_sheet(sheet.path);
    tasks.push_back({sheet, paths_in(books, scope), paths_in(scopes, scope)});
    std::erase(tasks.back().inner_scopes, scope);
  }
  return tasks;
}

std::vector<store::Problem> run_task(const SheetCheckTask& task, WorkerTools& tools) {
  FileReader reader(tools, task.refused);
  const std::string& file = task.sheet.path;
  const auto parsed = indexed_sheet(reader, task.sheet);
  if (!parsed->value)
    return {{file, parsed->failure + ". Its books keep the descriptions that they had"}};
  const std::vector<MetadataSheet::Row>& rows = parsed->value->sheet().rows();
  const std::string_view scope = scope_of_sheet(file);

  std::vector<bool> is_used(rows.size());
  std::vector<store::Problem> without_row;
  for (const std::string& book : task.books) {
    bool is_described = false;
    for (std::string_view path = book;; path = store::folder_of(path)) {
      const MetadataSheet::Row* row = parsed->value->row_for(path_in_scope(path, scope));
      if (row != nullptr) is_used[row - rows.data()] = true;
      is_described |= row != nullptr || std::ranges::binary_search(task.inner_scopes, path);
      if (path == scope) break;
    }
    if (!is_described && book != scope)
      without_row.push_back({file, fmt::format("it has no row for {}: add one",
                                               printable(path_in_scope(book, scope)))});
  }
  std::vector<store::Problem> without_file;
  for (const MetadataSheet::Row& row : rows) {
    // A second row for one name is among the sheet's own complaints.
    const MetadataSheet::Row* first = parsed->value->row_for(row.key);
    if (is_used[&row - rows.data()] || (first != nullptr && is_used[first - rows.data()])) continue;
    without_file.push_back({file, fmt::format("row {}: there is no book or single object \"{}\": "
                                              "correct the name, or remove the row",
                                              row.number, printable(row.key))});
  }
  std::vector<store::Problem> complaints = problems_of(file, parsed->value->sheet().complaints());

  std::vector<store::Problem> problems;
  for (auto* some : {&complaints, &without_file, &without_row})
    add_some(task.is_audit, problems, std::move(*some));
  return problems;
}

}  // namespace platen::indexer
