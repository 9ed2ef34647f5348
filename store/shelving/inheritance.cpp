#include <algorithm>
#include <map>
#include <set>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/given.hpp"
#include "store/contents/tables.hpp"
#include "store/illustrations/merge.hpp"
#include "store/illustrations/single_object.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "store/shelving/hand_over.hpp"
#include "store/shelving/shelve.hpp"

// Decides where people's work goes when books are shelved, by trying it out and noting what
// differs. Then adds what the books' files say of their contents and of single objects.
namespace platen::store {
namespace {

/// The transfers of one change, by the ids of their two books.
class Transfers {
 public:
  Transfer& between(const std::string& from_book, const std::string& to_book) {
    return all_.try_emplace({from_book, to_book}, Transfer{from_book, to_book}).first->second;
  }

  void add(const Page& page, const std::string& to_book, const std::string& id_there) {
    Transfer& transfer = between(page.book_id, to_book);
    transfer.pages[page.id] = id_there;
    transfer.former_access.insert(page.access_when_withdrawn);
  }

  [[nodiscard]] bool empty() const { return all_.empty(); }

  /// Books whose pages move come first, so that those pages have their log when a copy is merged
  /// into them. Of one book's transfers the whole book is last, since it takes whatever is left.
  [[nodiscard]] std::vector<Transfer> in_order() const {
    std::vector<Transfer> ordered;
    ordered.reserve(all_.size());
    std::set<std::string_view> moving;
    for (const auto& [books, transfer] : all_) {
      ordered.push_back(transfer);
      if (std::ranges::any_of(transfer.pages,
                              [](const auto& ids) { return ids.first == ids.second; }))
        moving.insert(transfer.from_book);
    }
    std::ranges::stable_sort(ordered, {}, [&](const Transfer& transfer) {
      return std::pair(!moving.contains(transfer.from_book), transfer.is_whole_book);
    });
    return ordered;
  }

 private:
  std::map<std::pair<std::string, std::string>, Transfer> all_;
};

/// All of a book that a hand-over may alter.
struct BookRecords {
  Book book;
  ReviewSeen seen;
  std::map<std::uint64_t, std::string> log;  ///< Encoded, by number.
  std::map<std::string, Page> pages;

  static BookRecords of(const Snapshot& now, const std::string& book_id) {
    BookRecords records{find_book(now, book_id).value_or(Book{}), review_seen(now, book_id)};
    for (const Decision& decision : decisions_of(now, book_id, SIZE_MAX))
      records.log[decision.number] = encode(decision);
    for (const auto& pages : {pages_of(now, book_id), withdrawn_pages_of(now, book_id)}) {
      for (const Page& page : pages) records.pages[page.id] = page;
    }
    return records;
  }
};

InheritedBook difference_since(const Snapshot& now, const BookRecords& before) {
  const std::string& book_id = before.seen.book_id;
  const BookRecords after = BookRecords::of(now, book_id);
  InheritedBook inherited{before.seen};
  if (after.book.signed_off_at != before.book.signed_off_at)
    inherited.signed_off_at = after.book.signed_off_at;
  if (after.book.source != before.book.source) inherited.closed_source = after.book.source;
  if (after.seen.contents_revision != before.seen.contents_revision)
    inherited.contents = contents_of(now, book_id);
  for (const auto& [number, decision] : after.log) {
    if (!before.log.contains(number) || before.log.at(number) != decision)
      inherited.log.push_back(decode<Decision>(decision));
  }
  for (const auto& [id, page] : after.pages) {
    if (page != before.pages.at(id))
      inherited.pages.push_back({id, page.proposed, page.decided, page.corrections, page.revision});
  }
  return inherited;
}

/// Adds a transfer for each page that has got a successor, and moves its illustrations there.
std::vector<IllustrationOutcome> follow_successors(const Snapshot& now, const ShelveBooks& change,
                                                   Transfers& transfers) {
  std::map<std::string, IllustrationOutcome> by_page;
  const auto records_of = [&](const std::string& id) -> PageIllustrations& {
    const PageIllustrations stored = illustrations_of(now, id);
    return by_page.try_emplace(id, IllustrationOutcome{id, stored.revision, stored})
        .first->second.records;
  };
  for (const auto& [id, successor] : change.successors) {
    const auto page = find_page(now, id);
    const auto heir = find_page(now, successor);
    if (!page || !heir || !page->is_withdrawn()) continue;
    if (!records_of(id).all.empty()) hand_over(records_of(id), records_of(successor));
    transfers.add(*page, heir->book_id, successor);
  }
  std::vector<IllustrationOutcome> outcomes;
  outcomes.reserve(by_page.size());
  for (auto& [id, outcome] : by_page) outcomes.push_back(std::move(outcome));
  return outcomes;
}

/// Otherwise the ids of a restricted book's pages, and its corrections, would be open there.
void keep_closed(Editor& trial, const Transfer& transfer, const Description& before) {
  auto book = find_book(trial, transfer.to_book);
  if (!book) return;
  book->source.keep_closed(before);
  for (const std::string& access : transfer.former_access)
    book->source.keep_closed({.access = access});
  put(trial, *book);
}

/// The ids of the books that keep their id while they take in another book, and so get more pages.
std::set<std::string> growing_books(const Snapshot& before, const ShelveBooks& change) {
  std::set<std::string_view> successors;
  for (const ShelveBooks::Withdrawn& book : change.withdrawn) successors.insert(book.successor);
  std::set<std::string> ids;
  for (const ShelveBooks::Shelved& book : change.books) {
    if (successors.contains(book.id) && tally_of(before, book.id).pages < std::ssize(book.pages))
      ids.insert(book.id);
  }
  return ids;
}

void take_sign_off_back(Editor& trial, const std::string& book_id) {
  auto book = find_book(trial, book_id);
  if (!book || book->signed_off_at == 0) return;
  put(trial, book_id,
      Decision{.number = review_revision(trial, book_id),
               .time = trial.time(),
               .summary = "The book is open for review: it has taken in the pages of another book",
               .done = {SignOffPatch{}},
               .undoing = {SignOffPatch{std::exchange(book->signed_off_at, 0)}}});
  put(trial, *book);
}

/// The book's contents with `given` as their table; nothing if that changes nothing.
std::optional<Contents> contents_with(const Snapshot& now, const std::string& book_id,
                                      std::span<const Boundary> given) {
  Contents contents = contents_of(now, book_id);
  if (given.empty() && !has_given_contents(contents.starts)) return std::nullopt;
  const std::vector<ArticleStart> before = contents.starts;
  merge_given_contents(contents.starts, given,
                       find_book(now, book_id).value_or(Book{}).signed_off_at != 0);
  if (contents.starts == before) return std::nullopt;
  return contents;
}

/// Leaves `trial` as it is unless pages change their book or are replaced.
Inheritance try_hand_overs(Editor& trial, const ShelveBooks& change) {
  Transfers transfers;
  for (const ShelveBooks::Shelved& book : change.books) {
    for (const auto& [id, leaf] : book.pages) {
      const auto page = find_page(trial, id);
      if (page && page->book_id != book.id) transfers.add(*page, book.id, id);
    }
  }
  for (const auto& [id, successor, divided_into] : change.withdrawn) {
    if (!successor.empty()) transfers.between(id, successor).is_whole_book = true;
  }
  if (transfers.empty() && change.successors.empty()) return {};

  std::map<std::string, Description> descriptions_before;
  for (const ShelveBooks::Shelved& book : change.books)
    descriptions_before[book.id] = find_book(trial, book.id).value_or(Book{}).source.description;
  const std::set<std::string> growing = growing_books(trial, change);
  shelve_books(trial, change);
  set_successors(trial, change);
  Inheritance inheritance{.illustrations = follow_successors(trial, change, transfers)};
  const std::vector<Transfer> in_order = transfers.in_order();
  std::map<std::string, BookRecords> before;
  for (const Transfer& transfer : in_order) {
    for (const std::string& id : {transfer.from_book, transfer.to_book}) {
      if (!before.contains(id)) before.emplace(id, BookRecords::of(trial, id));
      descriptions_before.try_emplace(id, before.at(id).book.source.description);
    }
  }
  // A book that is not read again keeps the contents that its files gave, whatever it is handed.
  std::map<std::string, std::vector<Boundary>> unread;
  for (const Transfer& transfer : in_order)
    unread.try_emplace(transfer.to_book,
                       given_contents(contents_of(trial, transfer.to_book).starts));
  for (const ShelveBooks::Shelved& book : change.books) unread.erase(book.id);
  for (const std::string& id : growing) take_sign_off_back(trial, id);
  for (const Transfer& transfer : in_order) {
    hand_over_decisions(trial, transfer);
    if (transfer.from_book != transfer.to_book)
      keep_closed(trial, transfer, descriptions_before.at(transfer.from_book));
  }
  for (const auto& [id, given] : unread) {
    if (const auto contents = contents_with(trial, id, given)) put(trial, id, *contents);
  }
  for (const auto& [id, records] : before)
    inheritance.books.push_back(difference_since(trial, records));
  return inheritance;
}

void add_given_contents(const Snapshot& now, const ShelveBooks& change,
                        std::vector<InheritedBook>& books) {
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < books.size(); ++i) places.emplace(books[i].seen.book_id, i);
  for (const ShelveBooks::Shelved& book : change.books) {
    auto contents = contents_with(now, book.id, book.contents);
    if (!contents) continue;
    const auto [place, is_new] = places.try_emplace(book.id, books.size());
    if (is_new) books.push_back({review_seen(now, book.id)});
    books[place->second].contents = std::move(contents);
  }
}

void describe_single_objects(const Snapshot& now, const ShelveBooks& change,
                             std::vector<IllustrationOutcome>& pages) {
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < pages.size(); ++i) places.emplace(pages[i].page_id, i);
  for (const ShelveBooks::Shelved& book : change.books) {
    if (book.source.kind != BookKind::image) continue;
    for (const auto& [id, leaf] : book.pages) {
      if (const auto place = places.find(id); place != places.end()) {
        describe_single_object(pages[place->second].records, book.source.description);
      } else if (PageIllustrations records = illustrations_of(now, id);
                 describe_single_object(records, book.source.description)) {
        pages.push_back({id, records.revision, std::move(records)});
      }
    }
  }
}

}  // namespace

Inheritance decide_outcome(Editor& trial, const ShelveBooks& change) {
  Inheritance inheritance = try_hand_overs(trial, change);
  add_given_contents(trial, change, inheritance.books);
  describe_single_objects(trial, change, inheritance.illustrations);
  return inheritance;
}

}  // namespace platen::store
