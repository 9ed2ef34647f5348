#include "indexer/scanning/scanner.hpp"

#include "indexer/scanning/scan_round.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"

namespace platen::indexer {

using store::Snapshot;

Scanner::Scanner(const Context& context, std::function<void()> on_shelved)
    : context_(&context),
      on_shelved_(std::move(on_shelved)),
      worker_(context),
      settling_(context.settings.index.settle_seconds * one_second) {}

Scanner::Outcome Scanner::scan(bool is_final) {
  const auto lock = NamedLock::take(context_->state.locks(), "scan");
  store::CatalogueState before;
  bool is_requested = false;
  context_->catalogue->read([&](const Snapshot& snapshot) {
    before = store::catalogue_state_of(snapshot);
    is_requested = store::is_scan_requested(snapshot);
  });
  const Moment start = now();
  const Survey survey = survey_library(*context_);
  Outcome outcome{.survey_time = now() - start};
  store::RecordScan record{before.last_job, before.empty_since};
  record.problems = survey.problems;
  if (!is_away(survey, record)) follow(survey, is_final, outcome, record);
  worker_.stop();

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

void Scanner::follow(const Survey& survey, bool is_final, Outcome& outcome,
                     store::RecordScan& record) {
  ScanRound round(*context_, survey, worker_, settling_, on_shelved_);
  const auto attempt = [&](const std::string& path, const std::function<void()>& work) {
    try {
      work();
      return true;
    } catch (const Error& error) {
      Lane::checkpoint();
      if (error.fault() != Fault::busy || !context_->library->traits().has_outages) throw;
      record.problems.push_back({path, error.what()});
      return false;
    }
  };
  bool is_cut_off = false;
  for (const Survey::Changed& changed : survey.changed) {
    if (attempt(changed.delivery.path, [&] { round.read(changed); })) continue;
    round.leave_unread(changed);
    // In an outage, a book that seems to be gone may be the one that was not read.
    is_cut_off = !context_->library->outage().empty();
    if (is_cut_off) break;
  }
  settling_.keep_only(round.waiting());
  if (!is_cut_off && (!settling_.holds_back(round.may_be_moving()) || is_final)) round.finish();

  std::string sheets;
  for (const LibraryFile& sheet : survey.sheets) sheets += sheet.stamp.text() + sheet.path;
  if (!survey.changed.empty() || round.has_changed()) checked_sheets_.clear();
  // While books are still to come, their rows would seem to name nothing.
  if (sheets != checked_sheets_ && !sheets.empty() && round.waiting().empty() &&
      record.problems.empty() && attempt("", [&] { round.check_sheets(survey.sheets); }) &&
      round.waiting().empty())
    checked_sheets_ = std::move(sheets);
  outcome.has_changed = round.has_changed();
  outcome.waiting = round.waiting();
}

}  // namespace platen::indexer
