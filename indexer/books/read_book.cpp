#include "indexer/books/read_book.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/books/describe_book.hpp"
#include "indexer/books/given_contents.hpp"
#include "indexer/books/page_notes.hpp"
#include "indexer/books/page_references.hpp"
#include "indexer/books/read_scans.hpp"
#include "indexer/books/text_origins.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::Leaf;

std::vector<std::string> holders_of(const DeliveredBook& book) {
  std::set<std::string> holders;
  for (const DeliveredPage& page : book.pages) {
    const bool is_loose = page.master.zip_length == 0 && book.kind == store::BookKind::folder;
    holders.emplace(is_loose ? store::folder_of(page.master.path) : page.master.source().file);
  }
  if (holders.size() == 1) holders.erase(book.path);
  return {holders.begin(), holders.end()};
}

store::BookSource source_of(const ReadBookTask& task) {
  const DeliveredBook& book = task.book;
  return {.path = book.path,
          .kind = book.kind,
          .signature = book.signature,
          .is_mounted_apart = task.is_mounted_apart,
          .problems = book.problems,
          .layout = book.layout,
          .delivery = book.delivery,
          .collections = book.is_as_known ? task.known_source.collections : book.collections,
          .holders = holders_of(book)};
}

/// A file with the text of all pages may or may not count those that the book leaves out.
void add_whole_book_texts(BookInProgress& work, const std::vector<std::string>& all_scans) {
  std::map<std::string, int> places;
  for (const std::string& scan : all_scans) places.emplace(scan, places.size());
  std::vector<Leaf>& leaves = work.reading.leaves;
  int place = 0;
  for (Leaf& leaf : leaves) {
    std::erase_if(leaf.texts, [](const store::TextSource& text) { return text.place >= 0; });
    for (const LibraryFile& text : work.book->book_texts)
      leaf.texts.push_back({text.source(), text.stamp, place, static_cast<int>(leaves.size()),
                            places[leaf.scan.source.text()], static_cast<int>(all_scans.size())});
    ++place;
  }
}

void find_cover(BookInProgress& work) {
  store::BookSource& source = work.reading.source;
  const store::DescriptionField* given = source.description.find(store::field::cover);
  const std::string name = source.description.text(store::field::cover);
  if (name.empty()) return;
  if (const auto page = PageReferences(work.reading.leaves).by_anything(name)) {
    source.cover = static_cast<int>(*page);
  } else {
    work.report(given->origin, fmt::format("the cover \"{}\" is no page of the book: give a page's "
                                           "label, its file's name, or its place from 1",
                                           printable(name)));
  }
}

void note_left_out(BookInProgress& work, const std::vector<std::string>& all_scans) {
  std::set<std::string> shown;
  for (const Leaf& leaf : work.reading.leaves) shown.insert(leaf.scan.source.text());
  const LibraryFile& file = work.book->page_list ? work.book->page_list : work.book->scandata;
  for (const std::string& scan : all_scans) {
    if (!shown.contains(scan))
      work.reading.passed_over.push_back(
          {scan, fmt::format("{} leaves it out", store::name_of(file.path))});
  }
}

}  // namespace

BookReading run_task(const ReadBookTask& task, WorkerTools& tools) {
  BookInProgress work(task, tools);
  work.reading.source = source_of(task);
  work.reading.keeps_contents = task.book.is_as_known;
  if (task.book.pages.empty()) return std::move(work.reading);

  read_scans(work);
  std::vector<std::string> all_scans;
  for (Leaf& leaf : work.reading.leaves) {
    all_scans.push_back(leaf.scan.source.text());
    leaf.dpi = leaf.scan.dpi;
  }
  apply_scanning_notes(work);
  describe_book(work);
  apply_page_list(work);
  add_whole_book_texts(work, all_scans);
  find_cover(work);
  read_given_contents(work);
  if (task.is_audit) {
    note_left_out(work, all_scans);
    note_text_origins(work);
  }
  if (work.reader.has_met_passing_failure()) work.reading.source.signature.clear();
  return std::move(work.reading);
}

}  // namespace platen::indexer
