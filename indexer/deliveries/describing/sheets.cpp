#include "indexer/deliveries/describing/sheets.hpp"

#include <algorithm>

#include "indexer/description/broken_sheet.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// Whether the row for a.png has been taken for a.jpg, although both are there and differ.
bool names_other_image(const FileTree& files, const MetadataSheet::Row& row,
                       const DeliveredPage& page) {
  const TreeFile* named = files.named(store::folder_of(page.master.path), store::name_of(row.key));
  return named != nullptr && named->path != page.master.path &&
         std::ranges::none_of(page.forms, [&](const store::Form& form) {
           return store::PageSource{form.source.file, form.source.member} == named->source();
         });
}

/// A page's row may name any of its forms.
const MetadataSheet::Row* row_in(const SheetIndex& sheet, std::string_view scope,
                                 std::string_view path, const DeliveredPage* page) {
  const MetadataSheet::Row* row = sheet.row_for(path_in_scope(path, scope));
  for (std::size_t i = 0; row == nullptr && page != nullptr && i < page->forms.size(); ++i) {
    if (const std::string form = page->forms[i].source.text(); lies_in(form, scope))
      row = sheet.row_for(path_in_scope(form, scope));
  }
  return row;
}

}  // namespace

store::Problem stricter(const store::Problem& one, const store::Problem& other) {
  return one.cause == "login" || other.cause.empty() ? one : other;
}

const std::vector<Sheets::Sheet>& Sheets::of_folder(std::string_view folder) {
  if (const auto known = by_folder_.find(folder); known != by_folder_.end()) return known->second;
  std::vector<Sheet>& sheets = by_folder_[std::string(folder)];
  for (const std::string& holder : {std::string(folder), store::join_path(folder, "metadata"),
                                    store::join_path(folder, "Metadata")}) {
    for (const std::string_view extension : sheet_extensions) {
      TreeFile* file = context_->files.named(holder, fmt::format("metadata.{}", extension));
      if (file == nullptr || scope_of_sheet(file->path) != folder) continue;
      FileReader& reader = context_->reader;
      sheets.push_back({file->path, indexed_sheet(reader, *file)});
      if (sheets.back().parsed->value) continue;
      const auto verdict =
          reader.parsed<bool>(*file, 4, [&] { return seems_to_restrict(*reader.bytes_of(*file)); });
      if (!verdict->value || *verdict->value) restricting_.insert(file->path);
    }
  }
  return sheets;
}

SheetRows Sheets::rows_for(std::string_view path, const DeliveredPage* page) {
  SheetRows found;
  for (std::string_view scope = page != nullptr ? store::folder_of(path) : path;;
       scope = store::folder_of(scope)) {
    for (const auto& [file, parsed] : of_folder(scope)) {
      if (!parsed->value) {
        found.unread_files.push_back(file);
        continue;
      }
      const MetadataSheet::Row* row = row_in(*parsed->value, scope, path, page);
      if (row == nullptr || (page != nullptr && names_other_image(context_->files, *row, *page)))
        continue;
      // A row "12" may mean the folder 12/, and not each book's 12.jpg.
      const Delivery& delivery = context_->task->delivery;
      const bool is_own_sheet =
          lies_in(scope, delivery.parallel_folders.empty() ? delivery.folder : delivery.path);
      const bool is_plain = store::master_extension_rank(row->key) ||
                            (is_own_sheet && !delivery.has_books_below) ||
                            !std::ranges::all_of(row->key, is_digit);
      if (page != nullptr && !is_plain) continue;
      found.names_an_image |=
          page != nullptr && (store::master_extension_rank(row->key) || is_own_sheet ||
                              stem_key(path) != name_key(store::name_of(store::folder_of(path))));
      add_missing(found.fields, with_origin(parsed->value->sheet().fields_of(*row), file));
      found.access = stricter(found.access, {file, row->access});
    }
    if (scope.empty()) return found;
  }
}

}  // namespace platen::indexer
