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
  JobType step = JobType::tiles;
  std::string model;
};

struct StartJob {
  std::uint64_t job = 0;
};

struct FailTask {
  TaskKey task;
  std::string cause;
  bool is_damage = false;
  int most_attempts = 1;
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

void carry_out(Editor& editor, const RecordScan& change);
void carry_out(Editor& editor, const RequestScan& change);
void carry_out(Editor& editor, const QueuePages& change);
void carry_out(Editor& editor, const StartJob& change);
void carry_out(Editor& editor, const FailTask& change);
void carry_out(Editor& editor, const CancelJob& change);
void carry_out(Editor& editor, const RetryJob& change);
void carry_out(Editor& editor, const WantBook& change);
void carry_out(Editor& editor, const PruneJobs& change);

}  // namespace platen::store
