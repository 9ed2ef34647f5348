#pragma once

#include <string>
#include <vector>

#include "store/database/editor.hpp"
#include "store/jobs/records.hpp"

namespace platen::store {

/// What a scan of the whole library found. Ends the scan and read jobs up to `last_job`.
struct RecordScan {
  std::uint64_t last_job = 0;
  Moment empty_since = 0;
  std::vector<Problem> problems;
};

/// Makes a scan job. A book that is named is read again even if it seems unchanged.
struct RequestScan {
  std::string book_id;
};

/// Makes a job for a step, for the whole book if no pages are named.
struct QueuePages {
  std::string book_id;
  std::vector<std::string> page_ids;
  StepId step = tiles_step;
  std::string model;
};

struct StartJob {
  std::uint64_t job = 0;
};

/// Counts an attempt. After the last one the task has failed.
struct FailTask {
  TaskKey task;
  std::string cause;
  bool is_damage = false;
  int most_attempts = 1;
  // As in StepResult, so that the page is tried again when either changes.
  std::string recipe;
  std::string inputs;
};

struct CancelJob {
  std::uint64_t job = 0;
};

struct RetryJob {
  std::uint64_t job = 0;
};

/// Puts the book's jobs first.
struct WantBook {
  std::string book_id;
};

/// Forgets all but the latest of the jobs that are done.
struct PruneJobs {
  std::int64_t kept = 0;
};

/// Queues a listed book for a step on books. That makes no job.
struct QueueBook {
  StepId step = first_step;
  std::string book_id;
};

/// Keeps a step's result, and ends its task or takes its book off the queue. It is ignored if the
/// page has been given another task meanwhile, or the book is no longer queued.
struct FinishStep {
  StepId step = first_step;
  std::string subject;  ///< The id of the page or the book.
  TaskKey task;         ///< None for a book.
  StepResult result;
};

void carry_out(Editor& editor, const RecordScan& change);
void carry_out(Editor& editor, const RequestScan& change);
void carry_out(Editor& editor, const QueuePages& change);
void carry_out(Editor& editor, const StartJob& change);
void carry_out(Editor& editor, const FailTask& change);
void carry_out(Editor& editor, const CancelJob& change);
void carry_out(Editor& editor, const RetryJob& change);
void carry_out(Editor& editor, const WantBook& change);
void carry_out(Editor& editor, const PruneJobs& change);
void carry_out(Editor& editor, const QueueBook& change);
void carry_out(Editor& editor, const FinishStep& change);

}  // namespace platen::store
