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

struct Job {
  std::uint64_t id = 0;
  JobType type = JobType::tiles;
  std::string book_id;
  std::string model;  ///< For `vision`.
  std::int64_t total = 0;
  std::int64_t done = 0;
  std::int64_t failed = 0;
  std::int64_t cancelled = 0;
  Moment created_at = 0;
  Moment started_at = 0;
  Moment finished_at = 0;
  Moment wanted_at = 0;           ///< When somebody last looked at its book.
  std::vector<Problem> problems;  ///< Of a job without tasks.

  [[nodiscard]] std::int64_t left() const { return total - done - failed - cancelled; }
  [[nodiscard]] JobStatus status() const {
    if (left() > 0) return started_at == 0 ? JobStatus::queued : JobStatus::running;
    if (cancelled > 0) return JobStatus::cancelled;
    return failed > 0 ? JobStatus::failed : JobStatus::done;
  }
};

enum class TaskState { queued = 0, failed = 1, cancelled = 2 };

/// A task that is done is removed.
struct Task {
  TaskKey key;
  std::string page_id;
  TaskState state = TaskState::queued;
  int attempts = 0;
  std::string cause;  ///< Of the last attempt's failure.
};

}  // namespace platen::store
