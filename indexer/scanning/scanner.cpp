#include "indexer/scanning/scanner.hpp"

#include <algorithm>
#include <unordered_set>

#include "indexer/books/reconcile.hpp"
#include "indexer/steps/list.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

using store::Snapshot;

constexpr Moment longest_hold = 60 * one_second;

/// The books that each fingerprint belongs to.
using Owners = std::unordered_map<std::string, std::unordered_set<std::string>>;

Owners pages_in_flux(const store::Catalogue& catalogue, const Survey& survey) {
  Owners owners;
  const auto add = [&](const std::string& id) {
    for (const auto& page :
         catalogue.read([&](const Snapshot& now) { return store::pages_of(now, id); })) {
      owners[page.leaf.scan.fingerprint].insert(id);
    }
  };
  for (const std::string& id : survey.vanished) add(id);
  for (const Survey::Changed& changed : survey.changed) {
    if (!changed.book_id.empty()) add(changed.book_id);
  }
  return owners;
}

/// What a reading may have to do with other books.
struct SharedPages {
  bool loses_pages = false;
  bool revives_pages = false;
  std::unordered_set<std::string> takes_from;  ///< Ids of books.

  [[nodiscard]] bool any() const { return loses_pages || revives_pages || !takes_from.empty(); }
};

SharedPages shared_pages_of(const Snapshot& catalogue, const BookReading& reading,
                            const std::string& book_id, const Owners& in_flux) {
  std::unordered_multiset<std::string> gained;
  for (const store::Leaf& leaf : reading.leaves) gained.insert(leaf.scan.fingerprint);
  SharedPages shared;
  for (const store::Page& page :
       book_id.empty() ? std::vector<store::Page>{} : store::pages_of(catalogue, book_id)) {
    const auto kept = gained.find(page.leaf.scan.fingerprint);
    if (kept == gained.end()) {
      shared.loses_pages = true;
    } else {
      gained.erase(kept);
    }
  }
  for (const std::string& fingerprint : std::unordered_set(gained.begin(), gained.end())) {
    shared.revives_pages |= !store::withdrawn_pages_like(catalogue, fingerprint, 1).empty();
    if (const auto found = in_flux.find(fingerprint); found != in_flux.end()) {
      shared.takes_from.insert(found->second.begin(), found->second.end());
    }
  }
  shared.takes_from.erase(book_id);
  return shared;
}

void log_new(const std::vector<store::Problem>& problems,
             const std::vector<store::Problem>& before) {
  for (const store::Problem& problem : problems) {
    if (std::ranges::find(before, problem) != before.end()) continue;
    log::warning(fmt::format("{}: {}", problem.source.empty() ? "the library" : problem.source,
                             problem.cause));
  }
}

/// Those that take no pages from a book that is `unread`.
std::vector<BookReading> ready_among(std::vector<std::pair<BookReading, SharedPages>> sharing,
                                     const std::unordered_set<std::string>& unread) {
  std::vector<BookReading> readings;
  for (auto& [reading, shared] : sharing) {
    const bool is_ready = std::ranges::none_of(shared.takes_from,
                                               [&](const auto& id) { return unread.contains(id); });
    if (is_ready) readings.push_back(std::move(reading));
  }
  return readings;
}

}  // namespace

Scanner::Scanner(const Context& context, std::function<void()> on_shelved)
    : context_(&context), on_shelved_(std::move(on_shelved)), worker_(context) {}

Scanner::Outcome Scanner::scan(bool is_final) {
  const auto lock = NamedLock::take(context_->state.locks(), "scan");
  store::CatalogueState before;
  bool is_requested = false;
  context_->catalogue->read([&](const Snapshot& snapshot) {
    before = store::catalogue_state_of(snapshot);
    is_requested = store::is_scan_requested(snapshot);
  });
  Outcome outcome;
  store::RecordScan record{before.last_job, before.empty_since};
  // A TIFF that is in the wrong kind of book is put right by the second survey.
  if (scan_once(outcome, record, is_final, true)) scan_once(outcome, record, is_final, false);
  worker_.stop();
  if (outcome.waiting.empty()) paged_tiffs_.clear();

  log_new(record.problems, before.problems);
  if (!outcome.waiting.empty() && !is_final) record.last_job = 0;
  if ((is_requested && record.last_job > 0) || record.problems != before.problems ||
      record.empty_since != before.empty_since) {
    context_->catalogue->apply({record});
  }
  return outcome;
}

bool Scanner::is_away(const Survey& survey, store::RecordScan& record) const {
  const bool is_missed = survey.is_empty && context_->catalogue->read([](const Snapshot& snapshot) {
    return store::tally_of(snapshot, store::library_tally).pages > 0;
  });
  if (!is_missed) {
    record.empty_since = 0;
    return false;
  }
  if (record.empty_since == 0) record.empty_since = now();
  const auto hours = context_->settings.index.empty_library_hours;
  if (now() - record.empty_since >= hours * one_hour) return false;
  if (record.problems.empty()) {
    record.problems.push_back(
        {"",
         fmt::format("it has no books, and is taken to be unmounted: nothing is withdrawn for {} "
                     "hours (index.empty_library_hours)",
                     hours)});
  }
  return true;
}

bool Scanner::scan_once(Outcome& outcome, store::RecordScan& record, bool is_final,
                        bool may_repeat) {
  const Moment start = now();
  const Survey survey = survey_library(*context_, paged_tiffs_);
  outcome.survey_time = now() - start;
  outcome.waiting.clear();
  record.problems = survey.problems;
  if (is_away(survey, record)) return false;

  // A book that has nothing to do with others is listed at once. The rest wait until all are read.
  const Owners in_flux = pages_in_flux(*context_->catalogue, survey);
  std::vector<std::pair<BookReading, SharedPages>> sharing;
  std::unordered_set<std::string> unread;
  bool has_misfiled = false;
  for (const Survey::Changed& changed : survey.changed) {
    std::optional<BookReading> reading;
    try {
      if (has_settled(changed.book_files)) reading = read(changed);
    } catch (const Error& error) {
      Lane::checkpoint();
      if (error.fault() != Fault::busy) throw;
      record.problems.push_back({changed.book_files.path, error.what()});
      // In an outage, a book that seems to be gone may be the one that was not read.
      if (!context_->library->outage().empty()) return false;
      unread.insert(changed.book_id);
      continue;
    }
    if (!reading) {
      outcome.waiting.push_back(changed.book_files.path);
      unread.insert(changed.book_id);
    } else if (!reading->misfiled.empty()) {
      refile(*reading, changed.book_files);
      has_misfiled = true;
      if (!may_repeat) outcome.waiting.push_back(changed.book_files.path);
      unread.insert(changed.book_id);
    } else if (SharedPages shared = context_->catalogue->read([&](const Snapshot& snapshot) {
                 return shared_pages_of(snapshot, *reading, changed.book_id, in_flux);
               });
               shared.any()) {
      sharing.emplace_back(std::move(*reading), std::move(shared));
    } else {
      shelve({&*reading, 1}, {});
      outcome.has_changed = true;
    }
  }
  std::erase_if(unsettled_, [&](const auto& entry) {
    return std::ranges::find(outcome.waiting, entry.first) == outcome.waiting.end();
  });
  if (has_misfiled && may_repeat) return true;

  const bool may_be_moving =
      !outcome.waiting.empty() && (!sharing.empty() || !survey.vanished.empty());
  if (holds_back(may_be_moving) && !is_final) return false;
  const std::vector<BookReading> readings = ready_among(std::move(sharing), unread);
  if (!readings.empty() || !survey.vanished.empty()) {
    shelve(readings, survey.vanished);
    outcome.has_changed = true;
  }
  return false;
}

void Scanner::refile(const BookReading& reading, const BookFiles& book_files) {
  for (const std::string& path : reading.misfiled)
    paged_tiffs_[path] = book_files.kind != store::BookKind::tiff;
}

bool Scanner::holds_back(bool may_be_moving) {
  if (!may_be_moving) {
    holding_since_ = 0;
    return false;
  }
  if (holding_since_ == 0) holding_since_ = now();
  return now() - holding_since_ < longest_hold;
}

bool Scanner::has_settled(const BookFiles& book_files) {
  const Moment rest = context_->settings.index.settle_seconds * one_second;
  if (rest == 0 || now() - book_files.changed_at() >= rest) return true;
  // A file server's clock may be ahead of ours, so seeing no change for that long counts too.
  LastSeen& seen = unsettled_[book_files.path];
  if (std::string signature = book_files.signature(); seen.signature != signature) {
    seen = {std::move(signature), now()};
  }
  return now() - seen.time >= rest;
}

std::optional<BookReading> Scanner::read(const Survey::Changed& changed) {
  ReadBookTask task{changed.book_files};
  context_->catalogue->read([&](const Snapshot& snapshot) {
    const auto book = store::find_book(snapshot, changed.book_id);
    if (!book) return;
    task.known_source = book->source;
    for (const store::Page& page : store::pages_of(snapshot, book->id))
      task.known.push_back(page.leaf);
  });
  const Settings::Index& settings = context_->settings.index;
  for (std::int64_t attempt = 1;; ++attempt) {
    try {
      return worker_.run(task, context_->task_timeout());
    } catch (const Error& error) {
      Lane::checkpoint();
      if (error.fault() == Fault::disk_full) throw;
      if (error.fault() == Fault::busy && context_->library->traits().has_outages) throw;
      if (error.fault() != Fault::system) return std::nullopt;
      if (attempt < settings.attempts) continue;
      const std::string& source = worker_.last_announced();
      if (source.empty()) throw;
      task.refused.push_back({source, error.what()});
      attempt = 0;
    }
  }
}

void Scanner::shelve(std::span<const BookReading> readings, std::span<const std::string> vanished) {
  auto change = context_->catalogue->read([&](const Snapshot& snapshot) {
    for (const BookReading& reading : readings) {
      const auto before = store::book_at(snapshot, reading.source.path).value_or(store::Book{});
      log_new(reading.source.problems, before.source.problems);
    }
    return reconcile(snapshot, readings, vanished);
  });
  change.steps.clear();
  for (const Step* step : page_steps()) {
    if (step->is_automatic(context_->settings)) change.steps.push_back(step->id);
  }
  context_->catalogue->apply({change});
  for (const auto& book : change.withdrawn)
    log::info(fmt::format("the book {} is no longer in the library", book.id));
  on_shelved_();
}

}  // namespace platen::indexer
