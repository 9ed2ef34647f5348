#include "indexer/deliveries/layouts/unlisted_images.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/forms/forms.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"

namespace platen::indexer {
namespace {

/// The book's pages by the names of all their forms. A name that two pages have gives null.
std::map<std::string, DeliveredPage*> pages_by_name(DeliveredBook& book) {
  std::map<std::string, DeliveredPage*> pages;
  for (DeliveredPage& page : book.pages) {
    const auto add = [&](std::string_view path) {
      const auto [entry, is_new] = pages.try_emplace(page_name_of(path).key, &page);
      if (entry->second != &page) entry->second = nullptr;
    };
    add(page.master.path);
    for (const store::Form& form : page.forms) {
      if (form.source.number == 0) add(form.source.text());
    }
  }
  return pages;
}

/// A run is the files of one folder and format.
void adopt_runs(DeliveryContext& context, const std::map<std::string, TreeFiles>& runs,
                DeliveredBook& book) {
  const auto pages = pages_by_name(book);
  std::vector<store::Problem> remarks;
  for (const auto& [run, files] : runs) {
    std::vector<std::pair<DeliveredPage*, TreeFile*>> copies;
    for (TreeFile* file : files) {
      const auto page = pages.find(page_name_of(file->path).key);
      if (page != pages.end() && page->second != nullptr) copies.emplace_back(page->second, file);
    }
    // A workflow names each page alike in all its folders, although it crops the copies.
    if (files.size() == book.pages.size() && copies.size() == files.size()) {
      for (const auto& [page, copy] : copies) add_form(*page, *copy);
    } else {
      adopt_copies(context, copies, remarks);
    }
  }
  add_some(context.task->is_audit, book.remarks, std::move(remarks));
}

}  // namespace

void take_unlisted_images(DeliveryContext& context, const Findings& found, const TreeFile& mets,
                          DeliveredBook& book) {
  std::set<std::string, std::less<>> master_folders;
  for (const DeliveredPage& page : book.pages)
    master_folders.emplace(store::folder_of(page.master.path));
  const std::string owner = found.owner_of(context.files, store::folder_of(mets.path)).first;
  const auto own = found.owner_of(context.files, *master_folders.begin());

  std::map<std::string, TreeFiles> runs;
  TreeFiles among_masters;
  TreeFiles pdfs;
  for (TreeFile* file :
       context.files.free_below(found.parallel_folders.empty() ? owner : found.root)) {
    const bool is_pdf = is_named_as_pdf(file->path) && file->zip_length == 0;
    if (!is_pdf && !store::master_extension_rank(file->path)) continue;
    const std::string_view folder = store::folder_of(file->path);
    const auto [holder, prefix] = found.owner_of(context.files, folder);
    const bool is_near = (holder == owner || holder == own.first) &&
                         (book.path == owner || name_key(prefix) == name_key(own.second));
    if (is_near) runs[store::join_path(folder, page_name_of(file->path).variant)].push_back(file);
    if (is_near && is_pdf) pdfs.push_back(file);
    if (!is_pdf && master_folders.contains(folder)) among_masters.push_back(file);
  }
  if (runs.empty() && among_masters.empty()) return;
  adopt_runs(context, runs, book);
  if (pdfs.size() == 1 && pdfs.front()->is_free())
    adopt_whole_pdf(context, book, *pdfs.front(), false);

  std::erase_if(among_masters, std::not_fn(&TreeFile::is_free));
  std::vector<store::Problem> problems;
  for (DeliveredPage& page : pages_among(context, among_masters, book.remarks)) {
    problems.push_back(
        {page.master.path, fmt::format("{} does not list it, so it comes after the book's other "
                                       "pages: add it there, or hide it in pages.csv",
                                       store::name_of(mets.path))});
    book.pages.push_back(std::move(page));
  }
  add_some(context.task->is_audit, book.problems, std::move(problems));
}

}  // namespace platen::indexer
