#include "indexer/indexer.hpp"

#include <future>

#include <malloc.h>

#include "indexer/queue/dispatcher.hpp"
#include "indexer/queue/pack_check.hpp"
#include "indexer/queue/sealing.hpp"
#include "indexer/scanning/scanner.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/files.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

constexpr Moment tick = 250;
constexpr Moment worker_patience = 5 * one_second;
constexpr Moment rest_after_failure = 10 * one_second;
constexpr Moment rest_after_outage = 2 * one_second;
constexpr Moment between_dispatches = 25;
constexpr Moment between_checks = one_hour;
constexpr Moment between_costly_checks = one_day;
/// `catch_up` gives up on files that keep changing after this.
constexpr Moment copy_patience = 120 * one_second;

}  // namespace

Indexer::Indexer(Context context, ActiveSteps steps)
    : context_(std::move(context)),
      workers_(context_.replica ? 2 : context_.workers()),
      steps_(std::move(steps)),
      queue_(context_, steps_),
      runner_(context_, steps_, queue_),
      threads_({.name = "indexer",
                .slots = workers_ + 1,
                .queue_limit = workers_ + 1,
                .low_priority = true}) {}

Indexer::~Indexer() {
  pacer_.stop();
  threads_.stop();
}

void Indexer::wake() {
  pacer_.wake();
}

void Indexer::pause(Moment longest) {
  if (!pacer_.pause(longest)) fail(Fault::busy, "the indexer is stopping");
}

std::string Indexer::obstacle() const {
  const std::scoped_lock lock(mutex_);
  return obstacle_;
}

void Indexer::set_obstacle(std::string cause) {
  const std::scoped_lock lock(mutex_);
  if (!cause.empty() && obstacle_.empty()) log::error("indexing is held up: " + cause);
  obstacle_ = std::move(cause);
}

void Indexer::repeat(const std::function<void()>& round) {
  while (!pacer_.is_stopping()) {
    try {
      round();
    } catch (const std::exception& error) {
      if (pacer_.is_stopping()) return;
      set_obstacle(error.what());
      pacer_.rest(is_transient(error) ? rest_after_outage : rest_after_failure);
    }
  }
}

void Indexer::start_workers() {
  for (std::size_t i = 0; i < workers_; ++i)
    threads_.submit(0,
                    [this, i] { (context_.replica != nullptr && i == 0) ? dispatch() : work(); });
}

void Indexer::dispatch() {
  Dispatcher dispatcher(context_, queue_, runner_);
  repeat([&] {
    if (dispatcher.dispatch()) set_obstacle("");
    pause(queue_.has_work() ? between_dispatches : tick);
  });
}

void Indexer::work() {
  Worker worker(context_);
  Moment last_task = 0;
  repeat([&] {
    if (runner_.run_one(worker)) {
      last_task = uptime();
      set_obstacle("");
      if (!queue_.has_work()) wake();
      return;
    }
    if (uptime() - last_task > worker_patience) worker.stop();
    pause(2 * tick);
  });
}

void Indexer::follow() {
  start_workers();
  threads_.submit(0, [this] { keep_scanning(); });
}

void Indexer::keep_scanning() {
  Scanner scanner(context_, [this] { wake(); });
  std::optional<Moment> last_check;
  std::vector<store::Problem> unsealed;
  repeat([&] {
    is_scan_wanted_ = false;
    const Scanner::Outcome outcome = scanner.scan();
    queue_.resume_postponed();
    const Moment interval = store::files::traits_of(context_.state.packs()).has_costly_requests
                                ? between_costly_checks
                                : between_checks;
    // A node's search index has a keeper of its own.
    if (!last_check || uptime() - *last_check > interval ||
        (!context_.replica && context_.search->has_been_lost())) {
      check_packs(context_, steps_, {.failed = !last_check});
      last_check = uptime();
    }
    std::vector<store::Problem> problems = seal_idle_packs(context_, steps_);
    if (problems != unsealed && !problems.empty()) log::error(problems.front().cause);
    unsealed = std::move(problems);
    if (!queue_.has_work()) set_obstacle("");
    if (outcome.has_changed) malloc_trim(0);

    const Moment ended = uptime();
    const Moment shortest = std::max(4 * outcome.survey_time, one_second);
    const Moment usual =
        std::max(20 * outcome.survey_time, context_.settings.index.rescan_seconds * one_second);
    for (Moment waited = 0; waited < usual; waited = uptime() - ended) {
      const bool is_urgent = is_scan_wanted_ || !outcome.waiting.empty();
      if (is_urgent && waited >= shortest) break;
      pause(tick);
      const bool is_requested =
          outcome.waiting.empty() && context_.catalogue->read([](const store::Snapshot& snapshot) {
            return store::is_scan_requested(snapshot);
          });
      if (is_requested) break;
    }
  });
}

std::vector<store::Problem> Indexer::scan_until_done() {
  Scanner scanner(context_, [this] { wake(); });
  const auto finish_tasks = [&] {
    queue_.resume_postponed();
    wake();
    while (queue_.has_work()) pause(tick);
  };
  Scanner::Outcome outcome = scanner.scan();
  check_packs(context_, steps_, {.failed = true, .cancelled = true});
  finish_tasks();
  // Files may have changed under their tasks, or be arriving still.
  const Moment deadline = uptime() + copy_patience;
  while (!outcome.waiting.empty() || queue_.has_postponed()) {
    pause(std::max(tick, 4 * outcome.survey_time));
    const bool is_final = uptime() > deadline;
    outcome = scanner.scan(is_final);
    finish_tasks();
    if (is_final || (!outcome.has_changed && outcome.waiting.empty())) break;
  }

  // Sealing a pack queues the steps that read it, and those may change the pack.
  std::vector<store::Problem> problems;
  for (bool has_work = true; has_work;) {
    runner_.wait_until_idle();
    problems = seal_idle_packs(context_, steps_);
    has_work = queue_.has_work();
    if (has_work) finish_tasks();
  }
  for (std::string& path : outcome.waiting)
    problems.push_back({std::move(path), "it is still being written"});
  return problems;
}

Indexer::Progress Indexer::progress() const {
  const auto tally = context_.catalogue->read([](const store::Snapshot& snapshot) {
    return store::tally_of(snapshot, store::library_tally);
  });
  Progress progress;
  for (const Step* step : automatic_page_steps()) {
    const bool is_counted = std::ranges::count(steps_.automatic(), step) > 0;
    progress.push_back(
        {step->name, runner_.tasks_ended(*step), is_counted ? tally.left(step->id) : 0});
  }
  return progress;
}

std::vector<store::Problem> Indexer::catch_up(const std::function<void(const Progress&)>& show) {
  const auto scanning = std::make_shared<std::packaged_task<std::vector<store::Problem>()>>(
      [this] { return scan_until_done(); });
  auto problems = scanning->get_future();
  start_workers();
  threads_.submit(0, [scanning] { (*scanning)(); });
  for (;;) {
    const bool is_done =
        problems.wait_for(std::chrono::milliseconds(200)) == std::future_status::ready;
    show(progress());
    std::string cause = obstacle();
    try {
      if (is_done) return problems.get();
    } catch (const Error& error) {
      cause = error.what();
    }
    if (!cause.empty())
      fail(Fault::system, "{}. Nothing is lost: the next run does what is left", cause);
  }
}

}  // namespace platen::indexer
