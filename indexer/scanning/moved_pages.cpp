#include "indexer/scanning/moved_pages.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/pages/tables.hpp"

namespace platen::indexer {
namespace {

using Fingerprints = std::unordered_multiset<std::string>;

/// Takes the book's pages out of `gained`. False if one is neither there nor among `forms`.
bool account_for(const store::Snapshot& catalogue, const std::string& book_id, Fingerprints& gained,
                 const std::unordered_set<std::string>& forms) {
  bool has_all = true;
  for (const store::Page& page : store::pages_of(catalogue, book_id)) {
    if (const auto kept = gained.find(page.leaf.scan.fingerprint); kept != gained.end()) {
      gained.erase(kept);
    } else {
      has_all &= forms.contains(page.leaf.scan.source.text());
    }
  }
  return has_all;
}

}  // namespace

void MovedPages::add_book(const store::Catalogue& catalogue, const std::string& id) {
  for (const store::Page& page :
       catalogue.read([&](const store::Snapshot& now) { return store::pages_of(now, id); }))
    owners_[page.leaf.scan.fingerprint].insert(id);
}

MovedPages::Shared MovedPages::shared_by(const store::Snapshot& catalogue,
                                         const BookReading& reading) const {
  const std::string book_id =
      store::book_at(catalogue, reading.source.path).value_or(store::Book{}).id;
  Shared shared;
  Fingerprints gained;
  for (const store::Leaf& leaf : reading.leaves) {
    gained.insert(leaf.scan.fingerprint);
    for (const store::Form& form : leaf.forms) {
      if (const auto page = store::page_at(catalogue, form.source.text()))
        shared.takes_from.insert(page->book_id);
    }
  }
  shared.loses_pages = !book_id.empty() && !account_for(catalogue, book_id, gained, {});
  for (const std::string& fingerprint : std::unordered_set(gained.begin(), gained.end())) {
    shared.revives_pages |= !store::withdrawn_pages_like(catalogue, fingerprint, 1).empty();
    if (const auto found = owners_.find(fingerprint); found != owners_.end())
      shared.takes_from.insert(found->second.begin(), found->second.end());
  }
  shared.takes_from.erase(book_id);
  return shared;
}

bool MovedPages::are_self_contained(const store::Snapshot& catalogue,
                                    std::span<const BookReading> readings,
                                    std::span<const std::string> vanished) const {
  Fingerprints gained;
  std::unordered_set<std::string> forms;
  BookIds before(vanished.begin(), vanished.end());
  for (const BookReading& reading : readings) {
    if (const auto book = store::book_at(catalogue, reading.source.path)) before.insert(book->id);
    for (const store::Leaf& leaf : reading.leaves) {
      gained.insert(leaf.scan.fingerprint);
      for (const store::Form& form : leaf.forms) forms.insert(form.source.text());
    }
  }
  const auto is_accounted_for = [&](const std::string& id) {
    return account_for(catalogue, id, gained, forms);
  };
  const auto is_elsewhere = [&](const std::string& form) {
    const auto page = store::page_at(catalogue, form);
    return page && !before.contains(page->book_id);
  };
  return std::ranges::all_of(before, is_accounted_for) &&
         std::ranges::none_of(forms, is_elsewhere) &&
         std::ranges::none_of(gained, [&](const std::string& fingerprint) {
           return owners_.contains(fingerprint) ||
                  !store::withdrawn_pages_like(catalogue, fingerprint, 1).empty();
         });
}

BookIds books_with_files_of(const store::Snapshot& catalogue, const DeliveredBook& book) {
  BookIds ids;
  const auto add = [&](const store::PageSource& source) {
    if (const auto page = store::page_at(catalogue, source.text())) ids.insert(page->book_id);
  };
  if (const auto in_place = store::book_at(catalogue, book.path)) ids.insert(in_place->id);
  for (const DeliveredPage& page : book.pages) {
    add(page.master.source());
    for (const store::Form& form : page.forms) add(form.source);
  }
  return ids;
}

}  // namespace platen::indexer
