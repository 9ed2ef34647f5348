#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/database/editor.hpp"
#include "store/jobs/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

TableList job_tables();

std::optional<Job> find_job(const Snapshot& now, std::uint64_t id);
/// The latest first, from the first before `before` if that is not 0.
void each_job(const Snapshot& now, const Snapshot::Visit<Job>& visit,
              std::optional<JobStatus> status = {}, std::uint64_t before = 0);
/// Whether a scan or read job is waiting.
bool is_scan_requested(const Snapshot& now);
/// Jobs of steps with work left, in the order in which it is to be done. The jobs of steps that are
/// not `is_wanted` are passed over, at no cost for each.
void each_open_job(const Snapshot& now, const Snapshot::Visit<Job>& visit,
                   const std::function<bool(StepId)>& is_wanted = nullptr);
std::vector<Job> open_jobs_of(const Snapshot& now, std::string_view book_id);
/// What went wrong in a job, with or without tasks.
std::vector<Problem> problems_of(const Snapshot& now, const Job& job, std::size_t most = SIZE_MAX);

std::optional<Task> find_task(const Snapshot& now, TaskKey key);
/// Nothing if the task has ended, or its page has been given another meanwhile.
std::optional<Page> page_of_task(const Snapshot& now, TaskKey key);
void each_queued_task(const Snapshot& now, std::uint64_t job, const Snapshot::Visit<Task>& visit);
/// The tasks that have failed or been cancelled.
void each_parked_task(const Snapshot& now, std::uint64_t job, const Snapshot::Visit<Task>& visit);

/// Its id becomes the result of the change.
Job add_job(Editor& editor, StepId step, std::string book_id);
void put(Editor& editor, Job job);
void erase(Editor& editor, const Job& job);
/// These two keep the job's counts in step. A task that is removed undone leaves the total too.
void put(Editor& editor, const Task& task);
void remove_task(Editor& editor, TaskKey key, bool is_done);

}  // namespace platen::store
