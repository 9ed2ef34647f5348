#include "indexer/ids/reconcile.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <ranges>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "indexer/ids/successors.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/library/names.hpp"
#include "store/pages/tables.hpp"
#include "support/hash.hpp"

namespace platen::indexer {
namespace {

using store::Book;
using store::Page;
using store::Scan;
using Key = std::string (*)(const Scan&);

/// What a rename leaves as it was.
std::string file_identity(const Scan& scan) {
  return fmt::format("{} {} {} {} {} {}", scan.fingerprint, scan.stamp.inode, scan.stamp.size,
                     scan.stamp.modified_ns, scan.source.number, scan.source.member);
}

/// From the surest to the weakest. The first ones tell byte-identical pages apart.
constexpr std::array<Key, 6> content_keys{
    [](const Scan& scan) { return file_identity(scan) + '\0' + scan.source.file; },
    [](const Scan& scan) { return file_identity(scan) + '\0' + name_in_book(scan); },
    file_identity,
    [](const Scan& scan) { return scan.fingerprint + scan.source.text(); },
    [](const Scan& scan) { return scan.fingerprint + name_in_book(scan); },
    [](const Scan& scan) { return scan.fingerprint; }};

/// For a page that has been scanned again, perhaps into another format.
constexpr std::array<Key, 3> name_keys{[](const Scan& scan) { return scan.source.text(); },
                                       name_in_book, stem_in_book};

/// A book that is renamed, moved, packed or put back may lack the file that has closed it. So may
/// one whose pages have been renamed, if that file was named after one of them.
void keep_closed(const Book& before, bool has_renamed_pages, store::BookSource& now) {
  if (before.source.has_moved_closed || before.source.path != now.path ||
      before.withdrawn_at != 0 || has_renamed_pages)
    now.keep_closed(before.source.description);
  // A file that closes it may only be one that cannot be read.
  now.has_moved_closed |= before.source.has_moved_closed && !now.description.is_open();
}

/// The reading's table of contents, with the ids of its pages.
std::vector<store::Boundary> contents_for(const store::Snapshot& catalogue,
                                          const BookReading& reading,
                                          const store::ShelveBooks::Shelved& book) {
  std::vector<store::Boundary> contents;
  if (reading.keeps_contents) {
    for (const store::ArticleStart& start : store::contents_of(catalogue, book.id).starts) {
      if (start.is_found && start.found.given) contents.push_back(start.found);
    }
    std::ranges::sort(contents, {}, [](const store::Boundary& entry) {
      return entry.given.value_or(store::GivenEntry{}).position;
    });
  }
  if (!contents.empty() || reading.contents.empty()) return contents;
  std::unordered_map<std::string, std::string> ids;
  for (const auto& [id, leaf] : book.pages) ids.emplace(leaf.scan.source.text(), id);
  contents = reading.contents;
  for (store::Boundary& entry : contents) {
    entry.place.page_id = ids[entry.place.page_id];
    for (store::Area& area : entry.given ? std::span(entry.given->areas) : std::span<store::Area>())
      area.page_id = ids[area.page_id];
  }
  return contents;
}

class Matcher {
 public:
  Matcher(const store::Snapshot& catalogue, std::span<const BookReading> readings)
      : catalogue_(&catalogue) {
    for (const BookReading& reading : readings) {
      Arrival& book = books_.emplace_back(
          Arrival{&reading, store::book_at(catalogue, reading.source.path).value_or(Book{}).id});
      const std::unordered_set<std::string_view> stale(reading.stale.begin(), reading.stale.end());
      for (const store::Leaf& leaf : reading.leaves) {
        book.slots.push_back({&leaf, stale.contains(leaf.scan.source.text())});
      }
      if (!book.before.empty()) offer_book(book.before);
    }
  }

  void offer_book(const std::string& id) {
    offered_books_.insert(id);
    offer(store::pages_of(*catalogue_, id));
  }

  store::ShelveBooks match(const DescribedCollections& collections) {
    std::vector<Slot*> readable;
    for (Arrival& book : books_) {
      for (Slot& slot : book.slots) {
        if (!slot.is_stale) readable.push_back(&slot);
      }
    }
    std::vector<const Page*> listed;
    listed.reserve(offered_.size());
    for (const Page& page : offered_) listed.push_back(&page);
    pair_up(readable, listed, content_keys[0]);
    std::set<std::string_view> fingerprints;
    for (const Slot* slot : readable) {
      if (!slot->before) fingerprints.insert(slot->leaf->scan.fingerprint);
    }
    for (const std::string_view fingerprint : fingerprints) {
      std::ranges::copy(offer(store::withdrawn_pages_like(*catalogue_, fingerprint)),
                        std::back_inserter(listed));
    }
    for (const Key key : content_keys) pair_up(readable, listed, key);
    pair_up_forms();

    identify_books();
    for (Arrival& book : books_) release_lookalikes(book);
    store::ShelveBooks change;
    for (Arrival& book : books_) change.books.push_back(shelve(book));
    for (const std::string& id : offered_books_) {
      if (!taken_.contains(id)) change.withdrawn.push_back({id});
    }
    for (const Arrival& book : books_) {
      for (const Slot& slot : book.slots) {
        for (const Page* form : slot.former_pages) {
          if (!taken_.contains(form->id) && !slot.id.empty())
            change.successors.emplace_back(form->id, slot.id);
        }
      }
    }
    const Divisions divisions = lead_on(change.withdrawn);
    add_successors(*catalogue_, change);
    add_collections(*catalogue_, collections, divisions, change);
    return change;
  }

 private:
  struct Slot {
    const store::Leaf* leaf;
    bool is_stale;
    const Page* before = nullptr;
    std::vector<const Page*> former_pages;  ///< Its other forms, which were pages of their own.
    std::string id;
  };
  struct Arrival {
    const BookReading* reading;
    std::string before;  ///< The id of the one at its path, if any.
    std::vector<Slot> slots;
    std::string id;
  };

  std::vector<const Page*> offer(std::vector<Page> pages) {
    std::vector<const Page*> kept;
    kept.reserve(pages.size());
    for (Page& page : pages) {
      // Its id already leads to another page.
      if (page.successor.empty()) kept.push_back(&offered_.emplace_back(std::move(page)));
    }
    return kept;
  }

  /// Of several with one key, the first old page goes to the first new one.
  void pair_up(const std::vector<Slot*>& slots, const std::vector<const Page*>& pages, Key key) {
    std::unordered_map<std::string, std::vector<const Page*>> free;
    for (const Page* page : pages | std::views::reverse) {
      if (!taken_.contains(page->id)) free[key(page->leaf.scan)].push_back(page);
    }
    for (Slot* slot : slots) {
      const auto found =
          slot->before || free.empty() ? free.end() : free.find(key(slot->leaf->scan));
      if (found == free.end() || found->second.empty()) continue;
      slot->before = found->second.back();
      found->second.pop_back();
      taken_.insert(slot->before->id);
    }
  }

  /// A page whose master is new takes the id of one of its forms.
  void pair_up_forms() {
    std::unordered_map<std::string, const Page*> free;
    for (const Page& page : offered_) {
      if (!page.is_withdrawn() && !taken_.contains(page.id))
        free.emplace(page.leaf.scan.source.text(), &page);
    }
    for (Arrival& book : books_) {
      for (Slot& slot : book.slots) {
        for (const store::Form& form : slot.leaf->forms) {
          const auto page = free.find(form.source.text());
          if (page == free.end()) continue;
          // A master that has been scanned again is known by its name later.
          if (slot.before || free.contains(slot.leaf->scan.source.text())) {
            slot.former_pages.push_back(page->second);
          } else {
            taken_.insert((slot.before = page->second)->id);
          }
        }
      }
    }
  }

  /// For each old book: how many of its pages each of the new books has.
  using Heirs = std::map<const Arrival*, std::int64_t>;
  [[nodiscard]] std::map<std::string, Heirs> heirs() const {
    std::map<std::string, Heirs> by_book;
    for (const Arrival& book : books_) {
      for (const Slot& slot : book.slots) {
        if (slot.before && !slot.before->is_withdrawn()) ++by_book[slot.before->book_id][&book];
        for (const Page* form : slot.former_pages) ++by_book[form->book_id][&book];
      }
    }
    return by_book;
  }

  static std::vector<std::string> shared_collections(const Heirs& heirs) {
    std::vector<std::string> paths = heirs.begin()->first->reading->source.collection_paths();
    for (const auto& [book, count] : heirs) {
      const std::vector<std::string> own = book->reading->source.collection_paths();
      paths.erase(std::ranges::mismatch(paths, own).in1, paths.end());
    }
    return paths;
  }

  /// Whether the book has become several, none of which can stand for it.
  [[nodiscard]] bool is_divided(const std::string& id, const Heirs& heirs) const {
    if (heirs.size() < 2) return false;
    std::int64_t most = 0;
    for (const auto& [book, count] : heirs) {
      if (book->before == id) return false;
      most = std::max(most, count);
    }
    const std::string path = store::find_book(*catalogue_, id).value_or(Book{}).source.path;
    return 2 * most <= store::tally_of(*catalogue_, id).pages ||
           std::ranges::count(shared_collections(heirs), path) > 0;
  }

  /// A book that is gone leads to the book that has most of its pages, or else to their collection.
  Divisions lead_on(std::vector<store::ShelveBooks::Withdrawn>& withdrawn) const {
    Divisions divisions;
    const std::map<std::string, Heirs> all = heirs();
    for (store::ShelveBooks::Withdrawn& book : withdrawn) {
      const auto own = all.find(book.id);
      if (own == all.end()) continue;
      const auto [heir, count] =
          *std::ranges::max_element(own->second, {}, &Heirs::value_type::second);
      if (is_divided(book.id, own->second)) {
        divisions[book.id] = shared_collections(own->second);
      } else if (2 * count > store::tally_of(*catalogue_, book.id).pages) {
        book.successor = heir->id;
      }
    }
    return divisions;
  }

  /// A book is the one that it shares the most pages with, or else the one that was in its place.
  void identify_books() {
    std::vector<std::tuple<std::int64_t, bool, Arrival*, std::string>> claims;
    std::unordered_set<std::string> divided;
    for (const auto& [id, own] : heirs()) {
      if (is_divided(id, own)) divided.insert(id);
    }
    for (Arrival& book : books_) {
      std::map<std::string, std::int64_t> shared;
      if (!book.before.empty()) shared[book.before] = 0;
      for (const Slot& slot : book.slots) {
        if (slot.before) ++shared[slot.before->book_id];
      }
      for (const auto& [id, count] : shared) {
        const bool is_in_place = book.before == id;
        const std::int64_t had = store::tally_of(*catalogue_, id).pages;
        const bool is_much = 2 * count >= std::ssize(book.slots) || (had > 0 && 2 * count >= had);
        const bool is_free = offered_books_.contains(id) || !is_shelved(id);
        if (is_in_place || (is_much && is_free && !divided.contains(id)))
          claims.emplace_back(-count, !is_in_place, &book, id);
      }
    }
    std::ranges::sort(claims);
    for (const auto& [count, has_moved, book, id] : claims) {
      if (book->id.empty() && taken_.insert(id).second) book->id = id;
    }
  }

  /// A page of a restricted book would close the book that it comes to. But a few files that only
  /// have the same bytes, such as a library's usual cover sheet, have not come from there.
  void release_lookalikes(Arrival& book) {
    std::map<std::string, std::vector<Slot*>> by_book;
    for (Slot& slot : book.slots) {
      if (slot.before && slot.before->book_id != book.id)
        by_book[slot.before->book_id].push_back(&slot);
    }
    for (const auto& [id, slots] : by_book) {
      if (2 * slots.size() >= book.slots.size()) continue;
      const bool is_open =
          store::find_book(*catalogue_, id).value_or(Book{}).source.description.is_open();
      for (Slot* slot : slots) {
        const Page& page = *slot->before;
        const bool was_open = store::Description{.access = page.access_when_withdrawn}.is_open();
        if ((is_open && was_open) || !book.reading->source.description.access.empty() ||
            file_identity(page.leaf.scan) == file_identity(slot->leaf->scan))
          continue;
        taken_.erase(std::exchange(slot->before, nullptr)->id);
      }
    }
  }

  [[nodiscard]] bool is_shelved(const std::string& id) const {
    const auto book = store::find_book(*catalogue_, id);
    return book && book->withdrawn_at == 0;
  }

  store::ShelveBooks::Shelved shelve(Arrival& book) {
    const store::BookSource& book_source = book.reading->source;
    if (book.id.empty()) book.id = mint('b', 15, book_source.path);
    std::vector<Slot*> slots;
    slots.reserve(book.slots.size());
    for (Slot& slot : book.slots) slots.push_back(&slot);
    if (std::ranges::any_of(slots, [](const Slot* slot) { return !slot->before; })) {
      std::vector<Page> withdrawn = store::withdrawn_pages_of(*catalogue_, book.id);
      std::erase_if(withdrawn, [](const Page& page) { return page.has_lost_name; });
      for (const auto& pages : {offer(store::pages_of(*catalogue_, book.id)), offer(withdrawn)}) {
        for (const Key key : name_keys) pair_up(slots, pages, key);
      }
    }
    store::ShelveBooks::Shelved shelved{book.id, book_source};
    const bool has_renamed_pages = std::ranges::any_of(book.slots, [](const Slot& slot) {
      return slot.before && slot.before->leaf.scan.source.file != slot.leaf->scan.source.file;
    });
    if (const auto before = store::find_book(*catalogue_, book.id))
      keep_closed(*before, has_renamed_pages, shelved.source);
    for (Slot& slot : book.slots) {
      if (slot.is_stale && !slot.before) continue;
      const Scan& scan = slot.leaf->scan;
      // With the content in it, an id from another state of the folder finds no wrong page.
      slot.id =
          slot.before ? slot.before->id : mint('p', 19, scan.fingerprint + scan.source.text());
      shelved.pages.emplace_back(slot.id, *slot.leaf);
    }
    shelved.contents = contents_for(*catalogue_, *book.reading, shelved);
    return shelved;
  }

  std::string mint(char letter, std::size_t digits, const std::string& seed) {
    for (int attempt = 0;; ++attempt) {
      std::string id =
          letter +
          sha256_hex(fmt::format("{} {}", attempt, store::composed(seed))).substr(0, digits);
      if (!store::find_book(*catalogue_, id) && !store::find_page(*catalogue_, id) &&
          taken_.insert(id).second)
        return id;
    }
  }

  const store::Snapshot* catalogue_;
  std::vector<Arrival> books_;
  std::set<std::string> offered_books_;
  std::deque<Page> offered_;
  std::unordered_set<std::string> taken_;  ///< Ids of books and of pages.
};

}  // namespace

store::ShelveBooks reconcile(const store::Snapshot& catalogue,
                             std::span<const BookReading> readings,
                             std::span<const std::string> vanished,
                             const DescribedCollections& collections) {
  Matcher matcher(catalogue, readings);
  for (const std::string& id : vanished) matcher.offer_book(id);
  return matcher.match(collections);
}

}  // namespace platen::indexer
