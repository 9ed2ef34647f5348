#include <map>
#include <unordered_set>

#include "store/catalogue/hand_over.hpp"
#include "store/illustrations/merge.hpp"

namespace platen::store {
namespace {

/// By the ids of their two books.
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

  /// Whole books last, since they take whatever has gone nowhere else.
  [[nodiscard]] std::vector<Transfer> in_order() const {
    std::vector<Transfer> ordered;
    ordered.reserve(all_.size());
    for (const auto& [books, transfer] : all_) ordered.push_back(transfer);
    std::ranges::stable_sort(ordered, {}, &Transfer::is_whole_book);
    return ordered;
  }

 private:
  std::map<std::pair<std::string, std::string>, Transfer> all_;
};

void withdraw(Editor& editor, Page page, const std::string& access) {
  for (Work& work : page.works) editor.erase(std::exchange(work.task, {}), false);
  page.withdrawn_at = editor.time();
  page.access_when_withdrawn = access;
  editor.put(page);
}

/// A book's problems stand in a failed job, which lasts as long as they do.
void report_problems(Editor& editor, Book& book) {
  const auto count = std::ssize(book.binding.problems);
  auto job = editor.job(book.read_job);
  if (!job && count > 0) job = editor.add_job(JobType::read, book.id);
  if (!job) return;
  job->total = std::max<std::int64_t>(count, 1);
  job->failed = count;
  job->done = job->total - count;
  job->cancelled = 0;
  job->started_at = job->finished_at = editor.time();
  editor.put(*job);
  book.read_job = count > 0 ? job->id : 0;
}

void withdraw(Editor& editor, const ShelveBooks::Withdrawn& change) {
  auto book = editor.book(change.id);
  if (!book) return;
  book->binding.problems.clear();
  report_problems(editor, *book);
  book->withdrawn_at = editor.time();
  book->successor = change.successor;
  if (book->added_at == 0) {
    editor.erase(*book);
  } else {
    editor.put(*book);
  }
}

bool has_same_bytes(const Scan& before, const Scan& now) {
  if (before.fingerprint != now.fingerprint) return false;
  // Renaming alters a stamp too. Any other such change calls for a new hash.
  const bool is_renamed =
      before.source.file != now.source.file && before.stamp.is_same_file(now.stamp);
  return before.source.member == now.source.member && before.source.number == now.source.number &&
         (before.stamp == now.stamp || is_renamed);
}

/// Returns the steps that the page has to go through again.
ByStep<bool> shelve(Editor& editor, const std::string& book_id, std::uint32_t index,
                    const std::string& id, const Leaf& leaf, Transfers& transfers) {
  Page page = editor.page(id).value_or(Page{.id = id});
  if (!page.book_id.empty() && page.book_id != book_id) transfers.add(page, book_id, id);
  const bool is_same = has_same_bytes(page.leaf.scan, leaf.scan);
  const bool needs_task = !is_same || page.book_id != book_id || page.is_withdrawn();
  ByStep<bool> needs{};
  for (const JobType step : usual_steps) {
    const bool is_due = needs_task || (step == JobType::text && page.leaf.texts != leaf.texts);
    if (is_due) editor.erase(std::exchange(page.work(step), {}).task, false);
    needs.at(place_of(step)) = is_due;
  }
  if (page.book_id != book_id)
    editor.erase(std::exchange(page.work(JobType::vision), {}).task, false);
  if (!is_same) page.sha256.clear();
  if (page.book_id != book_id) {
    // They lie in the other book's pack.
    page.tiles = {};
    page.image.reset();
  }
  if (page.book_id != book_id || page.leaf.scan.fingerprint != leaf.scan.fingerprint)
    page.text = {};

  page.book_id = book_id;
  page.index = index;
  page.leaf = leaf;
  page.withdrawn_at = 0;
  page.has_lost_name = false;
  page.access_when_withdrawn.clear();
  editor.put(page);
  return needs;
}

void shelve(Editor& editor, const ShelveBooks::Shelved& change, const std::vector<JobType>& steps,
            Transfers& transfers) {
  Book book = editor.book(change.id).value_or(Book{.id = change.id});
  const auto language_of = [](const Binding& binding) {
    return std::tie(binding.description.language, binding.description.ocr_language);
  };
  const bool has_new_language = language_of(book.binding) != language_of(change.binding);
  book.binding = change.binding;
  book.withdrawn_at = 0;
  book.successor.clear();
  if (book.added_at == 0 && !change.pages.empty()) book.added_at = editor.time();
  report_problems(editor, book);
  editor.put(book);

  ByStep<std::vector<std::string>> due;
  std::uint32_t index = 0;
  for (const auto& [id, leaf] : change.pages) {
    const ByStep<bool> needs = shelve(editor, book.id, index++, id, leaf, transfers);
    for (const JobType step : steps) {
      if (needs.at(place_of(step)) || (step == JobType::text && has_new_language))
        due.at(place_of(step)).push_back(id);
    }
  }
  for (const JobType step : steps) {
    const std::vector<std::string>& ids = due.at(place_of(step));
    if (!ids.empty()) carry_out(editor, QueuePages{book.id, ids, step});
  }

  for (Page& page : editor.withdrawn_pages_of(book.id)) {
    page.has_lost_name |= editor.page_at(page.leaf.scan.source.text()).has_value();
    editor.put(page);
  }
}

void set_successor(Editor& editor, Page page, const Page& heir) {
  page.successor = heir.id;
  PageIllustrations records = editor.illustrations_of(page.id);
  if (!records.all.empty()) {
    PageIllustrations inherited = editor.illustrations_of(heir.id);
    hand_over(records, inherited);
    editor.put(heir, inherited);
  }
  editor.put(page, records);
}

/// Otherwise the ids of a restricted book's pages, and its corrections, would be open there.
void keep_closed(Editor& editor, const std::string& book_id, const Description& before) {
  auto book = editor.book(book_id);
  if (!book) return;
  const Binding unchanged = book->binding;
  book->binding.keep_closed(before);
  if (book->binding == unchanged) return;
  report_problems(editor, *book);
  editor.put(*book);
}

}  // namespace

void Binding::keep_closed(const Description& before) {
  const bool is_stated = !description.access.empty() && !has_moved_closed;
  if (before.is_open() || is_stated) return;
  if (description.is_open()) {
    problems.push_back(
        {path,
         "it was restricted before it moved, wholly or in part, and stays so until a TOML file "
         "states its access"});
    description.open_thumbnails = before.open_thumbnails;
  } else if (description.open_thumbnails != before.open_thumbnails) {
    description.open_thumbnails =
        std::min(description.open_thumbnails.value_or(0), before.open_thumbnails.value_or(0));
  }
  if (description.access != "login") description.access = before.access;
  has_moved_closed = true;
}

void carry_out(Editor& editor, const ShelveBooks& change) {
  std::unordered_set<std::string_view> kept;
  for (const auto& book : change.books) {
    for (const auto& [id, leaf] : book.pages) kept.insert(id);
  }
  Ledger ledger = editor.ledger();
  const auto withdraw_pages = [&](const std::string& book_id) {
    const std::string access = editor.book(book_id).value_or(Book{}).binding.description.access;
    for (Page& page : editor.pages_of(book_id)) {
      if (kept.contains(page.id)) continue;
      ++ledger.withdrawals;
      withdraw(editor, std::move(page), access);
    }
  };
  for (const auto& book : change.withdrawn) withdraw_pages(book.id);
  for (const auto& book : change.books) withdraw_pages(book.id);
  editor.put(ledger);
  for (const auto& book : change.withdrawn) withdraw(editor, book);

  std::map<std::string, Book> before;
  for (const auto& book : change.books) before[book.id] = editor.book(book.id).value_or(Book{});
  Transfers transfers;
  for (const auto& book : change.books) shelve(editor, book, change.steps, transfers);
  for (const auto& [id, successor] : change.withdrawn) {
    if (!successor.empty()) transfers.between(id, successor).is_whole_book = true;
  }
  for (const auto& [id, successor] : change.successors) {
    const auto page = editor.page(id);
    const auto heir = editor.page(successor);
    if (!page || !heir || !page->is_withdrawn()) continue;
    set_successor(editor, *page, *heir);
    transfers.add(*page, heir->book_id, successor);
  }
  for (const Transfer& transfer : transfers.in_order()) {
    hand_over_decisions(editor, transfer);
    if (transfer.from_book == transfer.to_book) continue;
    const Book& old =
        before.try_emplace(transfer.from_book, editor.book(transfer.from_book).value_or(Book{}))
            .first->second;
    keep_closed(editor, transfer.to_book, old.binding.description);
    for (const std::string& access : transfer.former_access)
      keep_closed(editor, transfer.to_book, {.access = access});
  }
}

void carry_out(Editor& editor, const DropTiles& change) {
  for (const std::string& id : change.page_ids) {
    auto page = editor.page(id);
    if (!page) continue;
    page->tiles = {};
    editor.put(*page);
  }
  Ledger ledger = editor.ledger();
  ledger.full_at_bytes = change.full_at_bytes;
  editor.put(ledger);
}

void carry_out(Editor& editor, const SealPack& change) {
  editor.put(change);
}

void carry_out(Editor& editor, const UnsealPack& change) {
  auto seal = editor.seal(change.book_id);
  if (!seal) return;
  seal->is_broken = true;
  editor.put(SealPack{change.book_id, 0, *seal});
  editor.mark_unsealed(change.book_id);
}

}  // namespace platen::store
