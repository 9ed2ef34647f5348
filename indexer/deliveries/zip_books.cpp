#include "indexer/deliveries/zip_books.hpp"

#include <algorithm>

#include "indexer/deliveries/describing/companions.hpp"
#include "indexer/deliveries/describing/sheet_check.hpp"
#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// False if it cannot be opened. Reading the book then meets the same failure, and reports it.
bool open_zip(DeliveryContext& context, DeliveredBook& zip) {
  try {
    return !context.reader.failure_of(zip.path, [&] {
      std::ranges::move(context.add_members_of(*context.files.at(zip.path)),
                        std::back_inserter(zip.problems));
    });
  } catch (const Error& error) {
    // One ZIP that is still arriving must not hold up the books beside it.
    if (error.fault() != Fault::changed) throw;
    return false;
  }
}

/// Most ZIPs have a single folder at their top, which says nothing that their own name does not.
void mark_top_folder(FileTree& files, const std::string& zip) {
  std::set<std::string> tops;
  for (const TreeFile* file : files.free_below(zip)) {
    const std::size_t slash = file->path.find('/', zip.size() + 1);
    tops.insert(slash == std::string::npos ? "" : file->path.substr(0, slash));
  }
  if (tops.size() == 1 && !tops.begin()->empty()) files.mark_as_wrapper(*tops.begin());
}

void report_unread_members(const FileTree& files, Findings& inside) {
  for (const TreeFile* file : files.free_below(inside.root)) {
    if (may_hold_pages(file->path) && inside.books.empty())
      inside.problems.push_back({file->path, "a book inside a ZIP is not read: unpack it"});
    if (toml_key_of(store::name_of(file->path)) == "book")
      inside.problems.push_back({file->path, "it is not read here: put it beside the ZIP"});
  }
}

void check_sheets(const DeliveryContext& context, Findings& inside) {
  std::vector<LibraryFile> sheets;
  for (const TreeFile* file : context.files.free_below(inside.root)) {
    if (is_sheet_named(file->path, "metadata")) sheets.push_back(*file);
  }
  std::vector<std::string> books;
  books.reserve(inside.books.size());
  for (const DeliveredBook& book : inside.books) books.push_back(book.path);
  for (SheetCheckTask& check : checks_for(sheets, std::move(books))) {
    check.is_audit = context.task->is_audit;
    check.refused = context.task->refused;
    std::ranges::move(run_task(check, context.reader.tools()), std::back_inserter(inside.problems));
  }
}

/// Binds the folders into one book, in the order in which a file manager shows them.
void bind_into(DeliveredBook& zip, std::vector<DeliveredBook> parts) {
  zip.pages.clear();
  std::ranges::stable_sort(parts, natural_less, [](const DeliveredBook& part) {
    return store::folder_of(part.pages.front().master.path);
  });
  for (DeliveredBook& part : parts) {
    std::ranges::move(part.pages, std::back_inserter(zip.pages));
    std::ranges::move(part.book_texts, std::back_inserter(zip.book_texts));
    std::ranges::move(part.problems, std::back_inserter(zip.problems));
    std::ranges::move(part.remarks, std::back_inserter(zip.remarks));
    if (!zip.page_list) zip.page_list = part.page_list;
    if (!zip.hathi_meta) zip.hathi_meta = part.hathi_meta;
  }
  if (parts.size() != 1) return;
  DeliveredBook& only = parts.front();
  if (only.layout != plain_layout) add_layout(zip, only.layout);
  zip.part = only.part;
  zip.is_as_known = only.is_as_known;
  zip.contents = std::move(only.contents);
  zip.given = std::move(only.given);
  zip.series = std::move(only.series);
}

}  // namespace

Findings books_in_zip(DeliveryContext& context, DeliveredBook zip, const TreeFiles& texts) {
  Findings inside{.root = zip.path, .is_in_zip = true, .texts_outside = texts};
  if (!open_zip(context, zip)) {
    inside.books.push_back(std::move(zip));
    return inside;
  }
  mark_top_folder(context.files, zip.path);
  read_layouts(context, inside);
  add_companions(context, inside);
  report_unread_members(context.files, inside);

  const bool is_bag =
      std::ranges::any_of(context.files.folders_below(zip.path),
                          [&](const std::string& folder) { return context.files.is_bag(folder); });
  const bool is_divided =
      is_bag || std::ranges::any_of(inside.books, [](const DeliveredBook& book) {
        return book.layout != plain_layout;
      });
  const bool has_objects =
      std::ranges::count(inside.books, store::BookKind::image, &DeliveredBook::kind) > 0;
  if (has_objects || (is_divided && inside.books.size() > 1)) {
    std::ranges::move(zip.problems, std::back_inserter(inside.problems));
    for (DeliveredBook& book : inside.books) book.access_files = zip.access_files;
  } else {
    bind_into(zip, std::exchange(inside.books, {}));
    inside.books.push_back(std::move(zip));
  }
  check_sheets(context, inside);
  return inside;
}

}  // namespace platen::indexer
