#include "indexer/deliveries/passed_over.hpp"

#include <algorithm>

#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// Such a file may restrict a sub-folder, which is another delivery.
bool is_named_after_folder(const store::Library& library, const TreeFile& file,
                           const std::string& key) {
  const auto entries = library.entries(store::folder_of(file.path));
  return entries && std::ranges::any_of(*entries, [&](const store::Library::Entry& entry) {
           return entry.is_folder &&
                  (name_key(entry.name) == key || name_key(item_name(entry.name)) == key);
         });
}

/// Empty if the file is of use after all.
std::string reason_for(const DeliveryContext& context, const TreeFile& file) {
  if (!file.reason.empty()) return file.reason;
  const std::string_view name = store::name_of(file.path);
  const std::string extension = store::extension_of(name);
  const auto is_among = [&](std::string_view list) {
    return std::ranges::count(split(list, ' '), extension) > 0;
  };
  if (is_sheet_named(name, "metadata")) return "";
  if (const auto key = toml_key_of(name)) {
    if (file.zip_length > 0) return "a TOML file is not read inside a ZIP";
    const bool is_of_use = *key == "book"
                               ? context.task->delivery.has_books_below
                               : is_named_after_folder(context.reader.library(), file, *key);
    return is_of_use ? "" : "it is a TOML file, but no book, folder or image has its name";
  }
  if (may_hold_pages(name)) return "a book inside a ZIP is not read";
  if (is_among("csv tsv xlsx xls ods"))
    return "a spreadsheet is read only as metadata.csv, .tsv or .xlsx, or as a book's pages.csv";
  if (is_among("xml alto hocr html htm txt"))
    return extension == "xml" ? "it is no METS, and no page or book has its name"
                              : "no page or book has its name, so it is not taken for text";
  return extension.empty() ? "it is not an image"
                           : fmt::format("Platen does not publish .{} files", printable(extension));
}

}  // namespace

std::vector<store::Problem> files_passed_over(const DeliveryContext& context) {
  std::vector<store::Problem> files;
  for (const TreeFile& file : context.files.all()) {
    if (file.is_above || file.is_used) continue;
    if (std::string reason = reason_for(context, file); !reason.empty())
      files.push_back({file.path, std::move(reason)});
  }
  for (const std::string& path : context.task->delivery.system_files)
    files.push_back({path, "it is hidden, or a bin, snapshot or system file"});
  return files;
}

}  // namespace platen::indexer
