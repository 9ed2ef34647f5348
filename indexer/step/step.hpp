#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "indexer/context.hpp"
#include "indexer/step/assignment.hpp"

namespace platen::indexer {

class Step;
class WorkerTools;

enum class StepScope { page, book };

/// What never changes about a step.
struct StepDefinition {
  /// It is stored in the catalogue, so it is never changed or used again. Take the next free one.
  store::StepId id{};
  std::string_view name;  ///< In `--steps`, the metrics and the API.
  StepScope scope = StepScope::page;
  /// The step waits until these have ended for the whole book, and its results are stale when
  /// theirs change. A step on pages can only need steps on pages.
  std::vector<const Step*> needs;

  // Few steps set the rest.

  /// Then pages go through it only on request, and `--steps` chooses it by that step's name.
  const Step* variant_of = nullptr;
  bool runs_on_request_when_off = false;
  /// Whether a pack is left unsealed even for a job of this step that has not begun.
  bool delays_sealing = false;
  /// For a step on books. The change of each pass is applied, and the pack sealed, before the next.
  int passes = 1;
  std::string_view job_type;  ///< In the jobs API, if that is not its name.
  std::string_view model;     ///< That its jobs show there, if they all have the same.
  bool takes_model = false;   ///< Whether each of its jobs names a model of its own.
};

/// The book in which a step is to look for stale results.
struct StaleSearch {
  std::string book_id;
  std::span<const store::Page> pages;
  std::string recipe;            ///< What `Step::recipe` returns now.
  bool may_check_files = false;  ///< False if only the catalogue has changed since the last search.
};

/// One kind of background work, such as making tiles. A step is one object without state, in a
/// folder of its own, and has a line in steps/list.cpp. It is used by many threads at once.
///
/// A new step overrides `recipe` and `run`, and returns `assignment.finished_with(value)`. The
/// catalogue then keeps that value, drops it when the page or book is withdrawn, and the step runs
/// again when its recipe, the scan or the result of a needed step changes. The other functions are
/// for steps that keep their results in records or files of their own.
class Step : public StepDefinition {
 public:
  explicit Step(StepDefinition definition) : StepDefinition(std::move(definition)) {}
  virtual ~Step() = default;
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;

  /// A hash of the code's version, the settings and the models that shape the results. It is asked
  /// for once, when indexing starts. Throws Fault::bad_setting if the step cannot work with them.
  [[nodiscard]] virtual std::string recipe(const Settings& settings) const = 0;

  /// Does the work, in a worker process, which may be on another machine. Throw Fault::damaged_file
  /// if the page is at fault, and Fault::system if another attempt may help.
  [[nodiscard]] virtual StepOutcome run(const Assignment& assignment, WorkerTools& tools) const = 0;

  /// Whether the settings want the step.
  [[nodiscard]] virtual bool is_on(const Settings& /*settings*/) const { return true; }

  /// Puts into `assignment.extra` what `run` needs from the catalogue and the settings. `job` is as
  /// it was before this assignment, and null for a step on books.
  virtual void prepare(const Context& /*context*/, const store::Job* /*job*/,
                       Assignment& /*assignment*/) const {}

  // Staleness. `page` is null where the subject is the book.

  /// A hash of what the step reads: the scan or the pack's manifest, and the needed steps' results.
  [[nodiscard]] virtual std::string hash_of_inputs(const store::Snapshot& now,
                                                   const std::string& book_id,
                                                   const store::Page* page) const;
  /// A text that differs whenever the result does, for the steps that need this one.
  [[nodiscard]] virtual std::string hash_of_result(const store::Snapshot& now,
                                                   const std::string& book_id,
                                                   const store::Page* page) const;
  /// The ids of the pages, or the id of the book, whose results are out of date or lost.
  [[nodiscard]] virtual std::vector<std::string> stale_subjects(const Context& context,
                                                                const StaleSearch& search) const;

  // What is derived from results, beside the queue. These run where the catalogue is.

  /// After a task on this page has ended.
  virtual void after_task(const Context& /*context*/, const std::string& /*page_id*/) const {}
  /// Makes up for calls of `after_task` that a crash has prevented. It is called before each
  /// sealing and in each check of the pack, also if this process does not run the step.
  virtual void repair_book(const Context& /*context*/, const std::string& /*book_id*/) const {}
  /// Removes what the step no longer has to keep. It is called before each check of all packs.
  virtual void clean_up(const Context& /*context*/,
                        std::span<const std::string> /*book_ids*/) const {}

  // Failures of a step on books. Those on pages are kept with their tasks.

  /// The change that records the failure, and takes the book off the queue.
  [[nodiscard]] virtual StepOutcome failure(const Context& context, const Assignment& assignment,
                                            const std::string& cause) const;
  /// Why the last run on the book has failed; empty if it has not.
  [[nodiscard]] virtual std::string problem_of(const store::Snapshot& now,
                                               const std::string& book_id) const;

  // For the API.

  /// How many things the step has found, if the tallies count them.
  [[nodiscard]] virtual std::optional<std::int64_t> found_in(const store::Tally& /*tally*/) const {
    return std::nullopt;
  }
  /// For a step that `takes_model`. Throws Fault::bad_request unless that model can be used.
  virtual void check_model(const std::string& /*wanted*/, const Settings& /*settings*/) const {}

  /// Whether pages or books are queued for the step without anybody asking.
  [[nodiscard]] bool is_automatic(const Settings& settings) const;
  /// Whether the steps that this one needs have ended for the book.
  [[nodiscard]] bool has_inputs(const store::Snapshot& now, const std::string& book_id) const;
  /// The NamedLock that is held by whoever runs the step on this page or book.
  [[nodiscard]] std::string lock_name(std::string_view subject) const;
};

}  // namespace platen::indexer
