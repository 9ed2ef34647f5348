#include "indexer/scanning/scan_round.hpp"

#include <algorithm>

#include "indexer/deliveries/describing/sheet_check.hpp"
#include "indexer/deliveries/take_inventory.hpp"
#include "indexer/ids/reconcile.hpp"
#include "indexer/steps/list.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/pages/tables.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::Snapshot;

/// Small books are shelved together, since each change waits for the disk.
constexpr std::size_t pages_a_change = 200;
constexpr std::size_t digests_a_change = 2000;

void add_known_books(const Snapshot& now, const std::vector<std::string>& ids,
                     InventoryTask& task) {
  task.known.clear();
  for (const std::string& id : ids) {
    const auto book = store::find_book(now, id);
    if (!book || book->withdrawn_at != 0) continue;
    const store::BookSource& source = book->source;
    KnownBook& known =
        task.known.emplace_back(KnownBook{source.path, source.signature, source.kind, source.layout,
                                          store::tally_of(now, id).pages == 0});
    if (source.kind == store::BookKind::pdf || source.kind == store::BookKind::tiff) continue;
    for (store::Page& page : store::pages_of(now, id)) {
      if (!page.leaf.forms.empty() || contains(source.layout, "METS"))
        known.leaves.push_back(std::move(page.leaf));
    }
  }
}

}  // namespace

void log_new(const std::vector<store::Problem>& problems,
             const std::vector<store::Problem>& before) {
  for (const store::Problem& problem : problems) {
    if (std::ranges::find(before, problem) != before.end()) continue;
    log::warning(fmt::format("{}: {}", problem.source.empty() ? "the library" : problem.source,
                             problem.cause));
  }
}

void refile(InventoryTask& task, const BookReading& reading) {
  for (const std::string& path : reading.misfiled) {
    std::erase(task.paged_tiffs, path);
    if (reading.source.kind != store::BookKind::tiff) task.paged_tiffs.push_back(path);
  }
}

ScanRound::ScanRound(const Context& context, const Survey& survey, ListingWorker& worker,
                     Settling& settling, std::function<void()> on_shelved)
    : context_(&context),
      worker_(&worker),
      settling_(&settling),
      on_shelved_(std::move(on_shelved)),
      vanished_(survey.vanished) {
  for (const std::string& id : survey.vanished) moved_.add_book(*context.catalogue, id);
  for (const Survey::Changed& changed : survey.changed) {
    for (const std::string& id : changed.book_ids) moved_.add_book(*context.catalogue, id);
  }
  for (const std::string& path : survey.vanished_deliveries)
    digests_.digests.emplace_back(path, "");
}

void ScanRound::leave_unread(const Survey::Changed& changed) {
  unread_.insert(changed.book_ids.begin(), changed.book_ids.end());
}

void ScanRound::read(const Survey::Changed& changed) {
  InventoryTask task{changed.delivery};
  context_->catalogue->read(
      [&](const Snapshot& now) { add_known_books(now, changed.book_ids, task); });
  for (const KnownBook& book : task.known) {
    if (book.kind == store::BookKind::tiff) task.paged_tiffs.push_back(book.path);
  }
  // A TIFF that is in the wrong kind of book is put right by the second pass.
  for (const bool may_repeat : {true, false}) {
    std::optional<Inventory> inventory = worker_->run(task);
    if (!inventory) break;
    for (const DeliveredCollection& collection : inventory->collections)
      collections_[collection.path] = collection;
    auto books = std::move(inventory->unchanged);
    for (const DeliveredBook& book : inventory->books)
      books.emplace_back(book.path, book.signature);
    Pass pass = read_books(task, std::move(inventory->books));
    if (pass.has_misfiled && may_repeat) continue;
    if (pass.waiting.empty() && !inventory->is_provisional)
      digests_.digests.emplace_back(changed.delivery.path, digest_of(changed.delivery, books));
    conclude(changed, books, std::move(pass));
    return;
  }
  waiting_.push_back(changed.delivery.path);
  leave_unread(changed);
}

ScanRound::Pass ScanRound::read_books(InventoryTask& task, std::vector<DeliveredBook> books) {
  Pass pass;
  std::vector<BookReading> ready;
  std::size_t ready_pages = 0;
  for (DeliveredBook& book : books) {
    std::optional<BookReading> reading;
    if (settling_->has_settled(book)) reading = read_book(book, task.delivery.is_mounted_apart);
    if (!reading || !reading->misfiled.empty()) {
      if (reading) refile(task, *reading);
      pass.has_misfiled |= reading.has_value();
      pass.waiting.push_back(book.path);
      pass.unread.merge(context_->catalogue->read(
          [&](const Snapshot& now) { return books_with_files_of(now, book); }));
    } else if (context_->catalogue->read(
                   [&](const Snapshot& now) { return moved_.shared_by(now, *reading).any(); })) {
      pass.sharing.push_back(std::move(*reading));
    } else {
      ready_pages += reading->leaves.size() + 1;
      ready.push_back(std::move(*reading));
    }
    book = {};
    if (ready_pages < pages_a_change) continue;
    shelve(std::exchange(ready, {}), {});
    ready_pages = 0;
  }
  if (!ready.empty()) shelve(ready, {});
  return pass;
}

std::optional<BookReading> ScanRound::read_book(DeliveredBook book, bool is_mounted_apart) {
  ReadBookTask task{std::move(book), is_mounted_apart};
  context_->catalogue->read([&](const Snapshot& now) {
    const auto known = store::book_at(now, task.book.path);
    if (!known) return;
    task.known_source = known->source;
    for (store::Page& page : store::pages_of(now, known->id))
      task.known.push_back(std::move(page.leaf));
  });
  for (const auto& [source, remark] : task.book.remarks)
    log::info(fmt::format("{}: {}", source, remark));
  return worker_->run(task);
}

void ScanRound::conclude(const Survey::Changed& changed,
                         const std::vector<std::pair<std::string, std::string>>& books, Pass pass) {
  std::unordered_set<std::string_view> paths;
  for (const auto& [path, signature] : books) paths.insert(path);
  std::vector<std::string> gone;
  const bool is_self_contained = context_->catalogue->read([&](const Snapshot& now) {
    for (const std::string& id : changed.book_ids) {
      const auto book = store::find_book(now, id);
      if (book && book->withdrawn_at == 0 && !paths.contains(book->source.path) &&
          !pass.unread.contains(id))
        gone.push_back(id);
    }
    return pass.waiting.empty() && !pass.sharing.empty() &&
           moved_.are_self_contained(now, pass.sharing, gone);
  });
  if (is_self_contained) {
    shelve(pass.sharing, gone);
    return;
  }
  std::ranges::move(pass.sharing, std::back_inserter(held_));
  std::ranges::move(gone, std::back_inserter(vanished_));
  std::ranges::move(pass.waiting, std::back_inserter(waiting_));
  unread_.merge(pass.unread);
}

bool ScanRound::may_be_moving() const {
  return !waiting_.empty() && (!held_.empty() || !vanished_.empty());
}

void ScanRound::finish() {
  context_->catalogue->read([&](const Snapshot& now) {
    std::erase_if(held_, [&](const BookReading& reading) {
      return !unread_.empty() &&
             std::ranges::any_of(moved_.shared_by(now, reading).takes_from,
                                 [&](const std::string& id) { return unread_.contains(id); });
    });
    // Another delivery may have taken over its place meanwhile.
    std::erase_if(vanished_, [&](const std::string& id) {
      return unread_.contains(id) || shelved_.contains(id);
    });
  });
  if (!held_.empty() || !vanished_.empty()) shelve(held_, vanished_);
  auto redescribed = context_->catalogue->read(
      [&](const Snapshot& now) { return redescribed_collections(now, collections_); });
  if (!redescribed.empty())
    context_->catalogue->apply({store::ShelveBooks{.collections = std::move(redescribed)}});
  for (std::span rest(digests_.digests); !rest.empty();) {
    const std::span some = rest.first(std::min(rest.size(), digests_a_change));
    context_->catalogue->apply({store::RecordDeliveries{{some.begin(), some.end()}}});
    rest = rest.subspan(some.size());
  }
}

void ScanRound::check_sheets(const std::vector<LibraryFile>& sheets) {
  std::vector<std::string> paths;
  context_->catalogue->read([&](const Snapshot& now) {
    store::each_book(now, [&](const store::Book& book) {
      if (book.source.layout != problem_layout) paths.push_back(book.source.path);
      return true;
    });
  });
  for (SheetCheckTask& task : checks_for(sheets, std::move(paths))) {
    const std::string& path = task.sheet.path;
    const std::string signature = sha256_hex(store::encode(task)).substr(0, 32);
    const auto known =
        context_->catalogue->read([&](const Snapshot& now) { return store::book_at(now, path); });
    if (known && known->source.signature == signature) continue;
    auto problems = worker_->run(task);
    if (!problems) {
      waiting_.push_back(path);
      continue;
    }
    const BookReading reading{{.path = path,
                               .signature = signature,
                               .problems = std::move(*problems),
                               .layout = std::string(problem_layout),
                               .delivery = path}};
    shelve({&reading, 1}, {});
  }
}

void ScanRound::shelve(std::span<const BookReading> readings,
                       std::span<const std::string> vanished) {
  auto change = context_->catalogue->read([&](const Snapshot& snapshot) {
    for (const BookReading& reading : readings) {
      const auto before = store::book_at(snapshot, reading.source.path).value_or(store::Book{});
      log_new(reading.source.problems, before.source.problems);
    }
    return reconcile(snapshot, readings, vanished, collections_);
  });
  change.steps.clear();
  for (const Step* step : page_steps()) {
    if (step->is_automatic(context_->settings)) change.steps.push_back(step->id);
  }
  context_->catalogue->apply({change});
  for (const auto& book : change.books) shelved_.insert(book.id);
  for (const auto& book : change.withdrawn) {
    const bool is_gone = book.successor.empty() && book.divided_into.empty();
    log::info(
        fmt::format("the book {} {}", book.id,
                    is_gone ? "is no longer in the library" : "now leads to where its pages are"));
  }
  has_changed_ = true;
  on_shelved_();
}

}  // namespace platen::indexer
