#include <unordered_set>

#include "store/catalogue/editor.hpp"
#include "store/illustrations/merge.hpp"

namespace platen::store {
namespace {

void withdraw(Editor& editor, Page page) {
  for (Work& work : page.works) editor.erase(std::exchange(work.task, {}), false);
  page.withdrawn_at = editor.time();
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
                    const std::string& id, const Leaf& leaf) {
  Page page = editor.page(id).value_or(Page{.id = id});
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
  editor.put(page);
  return needs;
}

void shelve(Editor& editor, const ShelveBooks::Shelved& change, const std::vector<JobType>& steps) {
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
    const ByStep<bool> needs = shelve(editor, book.id, index++, id, leaf);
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

}  // namespace

void carry_out(Editor& editor, const ShelveBooks& change) {
  std::unordered_set<std::string_view> kept;
  for (const auto& book : change.books) {
    for (const auto& [id, leaf] : book.pages) kept.insert(id);
  }
  Ledger ledger = editor.ledger();
  const auto withdraw_pages = [&](const std::string& book_id) {
    for (Page& page : editor.pages_of(book_id)) {
      if (kept.contains(page.id)) continue;
      ++ledger.withdrawals;
      withdraw(editor, std::move(page));
    }
  };
  for (const auto& book : change.withdrawn) withdraw_pages(book.id);
  for (const auto& book : change.books) withdraw_pages(book.id);
  editor.put(ledger);
  for (const auto& book : change.withdrawn) withdraw(editor, book);
  for (const auto& book : change.books) shelve(editor, book, change.steps);
  for (const auto& withdrawn : change.withdrawn) {
    if (const auto book = editor.book(withdrawn.id)) hand_over_decisions(editor, *book);
  }
  for (const auto& [id, successor] : change.successors) {
    auto page = editor.page(id);
    if (!page || !page->is_withdrawn()) continue;
    page->successor = successor;
    hand_over_decisions(editor, *page);
    PageIllustrations records = editor.illustrations_of(id);
    if (const auto heir = records.all.empty() ? std::nullopt : editor.page(successor)) {
      PageIllustrations inherited = editor.illustrations_of(successor);
      hand_over(records, inherited);
      editor.put(*heir, inherited);
    }
    editor.put(*page, records);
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
