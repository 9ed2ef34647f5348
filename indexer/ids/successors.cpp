#include "indexer/ids/successors.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "store/books/tables.hpp"
#include "store/library/names.hpp"
#include "store/pages/tables.hpp"

namespace platen::indexer {
namespace {

using store::Page;
using store::ShelveBooks;
using store::Snapshot;
using Successors = decltype(ShelveBooks::successors);

constexpr std::size_t most_candidates = 200;

/// Empty unless the copy has every page that the book still had, and consists mostly of its pages.
Successors pages_in_copy(const Snapshot& catalogue, const std::string& book_id,
                         const std::string& copy_id) {
  const auto key_of = [](const Page& page) {
    return page.leaf.scan.fingerprint + name_in_book(page.leaf.scan);
  };
  std::unordered_map<std::string, std::string> copies;
  for (const Page& page : store::pages_of(catalogue, copy_id))
    copies.emplace(key_of(page), page.id);
  Successors found;
  // The old files go one by one, so some may have been withdrawn already.
  for (const auto& pages :
       {store::pages_of(catalogue, book_id), store::withdrawn_pages_of(catalogue, book_id)}) {
    for (const Page& page : pages) {
      const auto copy = copies.find(key_of(page));
      if (copy == copies.end() && !page.is_withdrawn()) return {};
      if (copy != copies.end() && page.successor.empty()) found.emplace_back(page.id, copy->second);
    }
  }
  return 2 * found.size() >= copies.size() ? found : Successors{};
}

void follow_copy(const Snapshot& catalogue, const std::unordered_set<std::string>& leaving,
                 ShelveBooks::Withdrawn& book, Successors& successors) {
  const std::vector<Page> first = store::pages_of(catalogue, book.id, 1);
  if (first.empty()) return;
  const auto added_at = [&](const std::string& id) {
    return store::find_book(catalogue, id).value_or(store::Book{}).added_at;
  };
  for (const Page& like :
       store::pages_like(catalogue, first[0].leaf.scan.fingerprint, most_candidates)) {
    // Two books that were alike from the start are two books.
    const Moment copied_at =
        std::min(like.leaf.scan.stamp.changed_ns / 1'000'000, added_at(like.book_id));
    if (copied_at <= added_at(book.id) || leaving.contains(like.book_id)) continue;
    Successors pages = pages_in_copy(catalogue, book.id, like.book_id);
    if (pages.empty()) continue;
    book.successor = like.book_id;
    std::ranges::move(pages, std::back_inserter(successors));
    return;
  }
}

void follow_conversions(const Snapshot& catalogue, const ShelveBooks::Shelved& book,
                        Successors& successors) {
  const auto key_of = [](const store::Scan& scan) {
    return fmt::format("{}/{}", store::folder_of(scan.source.member), stem_in_book(scan));
  };
  std::unordered_set<std::string_view> kept;
  for (const auto& [id, leaf] : book.pages) kept.insert(id);
  const std::vector<Page> before = store::pages_of(catalogue, book.id);
  // Only a page that stood beside it counts, and not one that has moved up into its place.
  std::unordered_map<std::string, std::string> staying;
  for (const Page& page : before) {
    if (kept.contains(page.id) && store::master_extension_rank(page.leaf.scan.source.text())) {
      staying.emplace(key_of(page.leaf.scan), page.id);
    }
  }
  for (const Page& page : before) {
    const auto twin = kept.contains(page.id) ? staying.end() : staying.find(key_of(page.leaf.scan));
    if (twin != staying.end()) successors.emplace_back(page.id, twin->second);
  }
}

}  // namespace

std::string name_in_book(const store::Scan& scan) {
  const store::PageSource& source = scan.source;
  if (source.member.empty() && source.number > 0) return std::to_string(source.number);
  const std::string_view name = store::name_of(source.member.empty() ? source.file : source.member);
  return fmt::format("{}/{}", store::composed(name), source.number);
}

std::string stem_in_book(const store::Scan& scan) {
  const std::string name = name_in_book(scan);
  const bool has_extension =
      scan.source.number == 0 && store::master_extension_rank(scan.source.text());
  return has_extension ? std::string(store::stem_of(name)) : name;
}

void add_successors(const Snapshot& catalogue, ShelveBooks& change) {
  std::unordered_set<std::string> leaving;
  for (const ShelveBooks::Withdrawn& book : change.withdrawn) leaving.insert(book.id);
  for (ShelveBooks::Withdrawn& book : change.withdrawn) {
    if (book.successor.empty()) follow_copy(catalogue, leaving, book, change.successors);
  }
  for (const ShelveBooks::Shelved& book : change.books)
    follow_conversions(catalogue, book, change.successors);
  std::unordered_set<std::string> led;
  std::erase_if(change.successors,
                [&](const auto& pair) { return !led.insert(pair.first).second; });
}

}  // namespace platen::indexer
