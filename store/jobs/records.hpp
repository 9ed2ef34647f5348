#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "store/books/records.hpp"
#include "store/steps/records.hpp"

namespace platen::store {

enum class JobStatus { queued = 0, running = 1, done = 2, failed = 3, cancelled = 4 };

constexpr std::array<std::string_view, 5> job_statuses{"queued", "running", "done", "failed",
                                                       "cancelled"};

constexpr std::string_view word_for(JobStatus status) {
  return job_statuses.at(static_cast<std::size_t>(status));
}

/// A piece of work that the API shows. It is either one step on some pages of a book, with a task
/// for each page, or a scan of the library, or the report on a book that could not be read whole.
struct Job {
  // What stands in `step` for the last two.
  static constexpr StepId scan{0};
  static constexpr StepId read{1};

  std::uint64_t id = 0;
  StepId step = first_step;
  std::string book_id;
  std::string model;  ///< For a step whose jobs each name one.
  std::int64_t total = 0;
  std::int64_t done = 0;
  std::int64_t failed = 0;
  std::int64_t cancelled = 0;
  Moment created_at = 0;
  Moment started_at = 0;
  Moment finished_at = 0;
  Moment wanted_at = 0;           ///< When somebody last looked at its book.
  std::vector<Problem> problems;  ///< Of a job without tasks.

  [[nodiscard]] bool is_scan() const { return step == scan; }
  [[nodiscard]] bool is_read() const { return step == read; }
  [[nodiscard]] bool has_tasks() const { return step >= first_step; }
  [[nodiscard]] std::int64_t left() const { return total - done - failed - cancelled; }
  [[nodiscard]] JobStatus status() const {
    if (left() > 0) return started_at == 0 ? JobStatus::queued : JobStatus::running;
    if (cancelled > 0) return JobStatus::cancelled;
    return failed > 0 ? JobStatus::failed : JobStatus::done;
  }
};

enum class TaskState { queued = 0, failed = 1, cancelled = 2 };

/// One page of a job. A task that is done is removed.
struct Task {
  TaskKey key;
  std::string page_id;
  TaskState state = TaskState::queued;
  int attempts = 0;
  std::string cause;  ///< Of the last attempt's failure.
};

/// What a step has made of a page or a book, unless the step has records of its own.
struct StepResult {
  // The result is stale when either of these hashes is no longer the step's.
  std::string recipe;
  std::string inputs;
  std::string value;    ///< Only the step knows what its bytes mean.
  std::string problem;  ///< Why the last run failed. A value of the same inputs outlasts that.
};

}  // namespace platen::store
