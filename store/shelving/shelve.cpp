#include "store/shelving/shelve.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "store/books/tables.hpp"
#include "store/collections/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/jobs/changes.hpp"
#include "store/jobs/step_results.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"

namespace platen::store {
namespace {

void withdraw(Editor& editor, Page page, const std::string& access) {
  for (Work& work : page.works) remove_task(editor, std::exchange(work.task, {}), false);
  erase_step_results(editor, page.id);
  index_illustrations(editor, page, false);
  page.withdrawn_at = editor.time();
  page.access_when_withdrawn = access;
  put(editor, page);
}

/// For a book that has no pages any more.
void forget_steps(Editor& editor, const std::string& book_id) {
  unqueue_book(editor, book_id);
  erase_step_results(editor, book_id);
}

void withdraw(Editor& editor, const ShelveBooks::Withdrawn& change) {
  auto book = find_book(editor, change.id);
  if (!book) return;
  book->source.problems.clear();
  report_problems(editor, *book);
  forget_steps(editor, change.id);
  book->withdrawn_at = editor.time();
  book->successor = change.successor;
  book->divided_into = change.divided_into;
  if (book->added_at == 0) {
    erase(editor, *book);
  } else {
    put(editor, *book);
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

/// How a page differs from what the catalogue had.
struct Changed {
  bool master = false;  ///< Or its book, or it is new.
  bool text_sources = false;

  [[nodiscard]] bool affects(StepId step) const {
    return master || (step == text_step && text_sources);
  }
};

Changed shelve(Editor& editor, const std::string& book_id, std::uint32_t index,
               const std::string& id, const Leaf& leaf) {
  Page page = find_page(editor, id).value_or(Page{.id = id});
  const bool returns_or_moves =
      !page.book_id.empty() && (page.book_id != book_id || page.is_withdrawn());
  if (returns_or_moves) index_illustrations(editor, page, false);
  const bool is_same = has_same_bytes(page.leaf.scan, leaf.scan);
  // The same pixels get another size when their shape is first heeded, or is corrected in a tag.
  const bool is_reshaped = editor.provenance().format > 1 &&
                           page.leaf.scan.fingerprint == leaf.scan.fingerprint &&
                           page.leaf.scan.size != leaf.scan.size;
  const bool needs_task = !is_same || is_reshaped || page.book_id != book_id || page.is_withdrawn();
  const Changed changed{needs_task, page.leaf.texts != leaf.texts};
  for (std::size_t i = 0; i < page.works.size(); ++i) {
    // What a person has asked a vision model for is kept as long as it can be.
    const StepId step = step_at(i);
    if (step == vision_step ? page.book_id != book_id : changed.affects(step))
      remove_task(editor, std::exchange(page.works[i], {}).task, false);
  }
  if (!is_same) page.sha256.clear();
  if (is_reshaped) page.text.made_from.clear();
  if (page.book_id != book_id || is_reshaped) {
    // They lie in the other book's pack, or have the old size.
    page.tiles = {};
    page.image.reset();
  }
  if (page.book_id != book_id || page.leaf.scan.fingerprint != leaf.scan.fingerprint) {
    page.text = {};
    erase_step_results(editor, id);
  }

  page.book_id = book_id;
  page.index = index;
  page.leaf = leaf;
  page.withdrawn_at = 0;
  page.has_lost_name = false;
  page.access_when_withdrawn.clear();
  put(editor, page);
  if (returns_or_moves) index_illustrations(editor, page, true);
  return changed;
}

void shelve(Editor& editor, const ShelveBooks::Shelved& change, const std::vector<StepId>& steps) {
  Book book = find_book(editor, change.id).value_or(Book{.id = change.id});
  const auto language_of = [](const BookSource& book_source) {
    return std::tie(book_source.description.language, book_source.description.ocr_language);
  };
  const bool has_new_language = language_of(book.source) != language_of(change.source);
  const bool has_new_description = book.source.description != change.source.description;
  const bool was_object = book.source.kind == BookKind::image;
  const bool is_object = change.source.kind == BookKind::image;
  book.source = change.source;
  book.withdrawn_at = 0;
  book.successor.clear();
  book.divided_into.clear();
  if (change.pages.empty()) forget_steps(editor, book.id);
  if (book.added_at == 0 && !change.pages.empty()) book.added_at = editor.time();
  report_problems(editor, book);
  put(editor, book);
  // The gallery is searched by the book's words too.
  for (const Page& page : has_new_description ? pages_of(editor, book.id) : std::vector<Page>{}) {
    if (page.pictures.count > 0) index_illustrations(editor, page, true);
  }

  std::map<StepId, std::vector<std::string>> due;
  std::uint32_t index = 0;
  for (const auto& [id, leaf] : change.pages) {
    const Changed changed = shelve(editor, book.id, index++, id, leaf);
    for (const StepId step : steps) {
      if (changed.affects(step) || (step == text_step && has_new_language) ||
          (step == illustrations_step && is_object != was_object))
        due[step].push_back(id);
    }
  }
  for (const StepId step : steps) {
    const std::vector<std::string>& ids = due[step];
    if (!ids.empty()) carry_out(editor, QueuePages{book.id, ids, step});
  }

  for (Page& page : withdrawn_pages_of(editor, book.id)) {
    page.has_lost_name |= page_at(editor, page.leaf.scan.source.text()).has_value();
    put(editor, page);
  }
}

}  // namespace

void report_problems(Editor& editor, Book& book) {
  const auto count = std::ssize(book.source.problems);
  auto job = find_job(editor, book.read_job);
  if (!job && count > 0) job = add_job(editor, Job::read, book.id);
  if (!job) return;
  job->total = std::max<std::int64_t>(count, 1);
  job->failed = count;
  job->done = job->total - count;
  job->cancelled = 0;
  job->started_at = job->finished_at = editor.time();
  put(editor, *job);
  book.read_job = count > 0 ? job->id : 0;
}

void shelve_books(Editor& editor, const ShelveBooks& change) {
  std::unordered_set<std::string_view> kept;
  std::unordered_set<std::string> forms;  // Such a file is not gone, though it is no page any more.
  for (const auto& book : change.books) {
    for (const auto& [id, leaf] : book.pages) {
      kept.insert(id);
      if (change.successors.empty()) continue;
      for (const Form& form : leaf.forms) forms.insert(form.source.text());
    }
  }
  CatalogueState catalogue_state = catalogue_state_of(editor);
  const auto withdraw_pages = [&](const std::string& book_id) {
    const std::string access =
        find_book(editor, book_id).value_or(Book{}).source.description.access;
    for (Page& page : pages_of(editor, book_id)) {
      if (kept.contains(page.id)) continue;
      if (!forms.contains(page.leaf.scan.source.text())) ++catalogue_state.withdrawals;
      withdraw(editor, std::move(page), access);
    }
  };
  for (const auto& book : change.withdrawn) withdraw_pages(book.id);
  for (const auto& book : change.books) withdraw_pages(book.id);
  put(editor, catalogue_state);
  for (const auto& book : change.withdrawn) withdraw(editor, book);
  for (const auto& book : change.books) shelve(editor, book, change.steps);
  for (const Collection& collection : change.collections) put(editor, collection);
}

void set_successors(Editor& editor, const ShelveBooks& change) {
  for (const auto& [id, successor] : change.successors) {
    auto page = find_page(editor, id);
    if (!page || !page->is_withdrawn() || !find_page(editor, successor)) continue;
    page->successor = successor;
    put(editor, *page);
  }
}

}  // namespace platen::store
