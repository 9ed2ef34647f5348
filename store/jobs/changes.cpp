#include "store/jobs/changes.hpp"

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/jobs/step_results.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

Job existing_job(const Editor& editor, std::uint64_t id) {
  auto job = find_job(editor, id);
  if (!job) fail(Fault::not_found, "There is no job {}.", id);
  return std::move(*job);
}

template <class Record>
Snapshot::Visit<Record> collect_in(std::vector<Record>& records) {
  return [&records](const Record& record) {
    records.push_back(record);
    return true;
  };
}

void have_read_again(Editor& editor, const std::string& book_id) {
  auto book = find_book(editor, book_id);
  if (!book) return;
  book->source.signature.clear();
  put(editor, *book);
}

}  // namespace

void carry_out(Editor& editor, const RecordScan& change) {
  CatalogueState catalogue_state = catalogue_state_of(editor);
  catalogue_state.empty_since = change.empty_since;
  catalogue_state.problems = change.problems;
  put(editor, catalogue_state);

  std::vector<Job> waiting;
  each_job(editor, collect_in(waiting), JobStatus::queued, change.last_job + 1);
  for (Job& job : waiting) {
    if (job.has_tasks()) continue;
    // A read job that is left has a book that was out of reach.
    if (job.is_scan()) job.problems = change.problems;
    (job.is_scan() && job.problems.empty() ? job.done : job.failed) = job.total;
    job.started_at = editor.time();
    put(editor, job);
  }
}

void carry_out(Editor& editor, const RequestScan& change) {
  if (!change.book_id.empty()) have_read_again(editor, listed_book(editor, change.book_id).id);
  Job job = add_job(editor, Job::scan, change.book_id);
  job.total = 1;
  put(editor, job);
}

void carry_out(Editor& editor, const QueuePages& change) {
  if (listed_book(editor, change.book_id).id != change.book_id) {
    fail(Fault::gone, "The book {} has been withdrawn.", change.book_id);
  }
  std::vector<std::string> ids = change.page_ids;
  if (ids.empty()) {
    for (Page& page : pages_of(editor, change.book_id)) ids.push_back(std::move(page.id));
  }
  Moment wanted_at = 0;
  for (const Job& open : open_jobs_of(editor, change.book_id)) wanted_at = open.wanted_at;
  Job job = add_job(editor, change.step, change.book_id);
  job.wanted_at = wanted_at;
  job.model = change.model;
  put(editor, job);

  for (const std::string& id : ids) {
    auto page = find_page(editor, id);
    if (!page || page->book_id != change.book_id || page->is_withdrawn()) {
      fail(Fault::not_found, "The book {} has no page \"{}\".", change.book_id, printable(id));
    }
    Work& work = page->work(change.step);
    const auto task = change.model.empty() ? std::nullopt : find_task(editor, work.task);
    if (task && task->state == TaskState::queued &&
        existing_job(editor, work.task.job).model != change.model) {
      fail(Fault::conflict, "The page {} is waiting for another model, in job {}.", id,
           work.task.job);
    }
    remove_task(editor, work.task, false);
    work = {Progress::pending, {job.id, page->index}};
    put(editor, *page);
    put(editor, Task{work.task, id});
  }
}

void carry_out(Editor& editor, const StartJob& change) {
  auto job = find_job(editor, change.job);
  if (!job || job->started_at != 0) return;
  job->started_at = editor.time();
  put(editor, *job);
}

void carry_out(Editor& editor, const FailTask& change) {
  auto task = find_task(editor, change.task);
  auto page = page_of_task(editor, change.task);
  if (!task || !page || task->state != TaskState::queued) return;
  task->cause = change.cause;
  if (++task->attempts >= change.most_attempts) {
    task->state = TaskState::failed;
    const StepId step = existing_job(editor, change.task.job).step;
    page->work(step).progress = change.is_damage ? Progress::damaged : Progress::failed;
    // As the nodes do that have yet to be upgraded.
    if (editor.provenance().format == 1 && step == tiles_step && !page->has_current_tiles())
      page->tiles = {};
    put(editor, *page);
    if (!has_own_records(step))
      put(editor, step, page->id, {change.recipe, change.inputs, "", change.cause});
  }
  put(editor, *task);
}

void carry_out(Editor& editor, const CancelJob& change) {
  Job job = existing_job(editor, change.job);
  if (job.left() == 0) fail(Fault::conflict, "Job {} has ended, and cannot be cancelled.", job.id);
  if (!job.has_tasks()) {
    job.cancelled = job.left();
    put(editor, job);
    return;
  }
  std::vector<Task> tasks;
  each_queued_task(editor, job.id, collect_in(tasks));
  for (Task& task : tasks) {
    task.state = TaskState::cancelled;
    put(editor, task);
  }
}

void carry_out(Editor& editor, const RetryJob& change) {
  Job job = existing_job(editor, change.job);
  if (job.failed + job.cancelled == 0) {
    fail(Fault::conflict, "Job {} has nothing that failed or was cancelled.", job.id);
  }
  if (!job.has_tasks()) {
    have_read_again(editor, job.book_id);
    job.failed = job.cancelled = job.started_at = 0;
    job.problems.clear();
    put(editor, job);
    return;
  }
  std::vector<Task> tasks;
  each_parked_task(editor, job.id, collect_in(tasks));
  for (const Task& task : tasks) {
    put(editor, Task{task.key, task.page_id});
    if (auto page = find_page(editor, task.page_id)) {
      page->work(job.step).progress = Progress::pending;
      put(editor, *page);
    }
  }
}

void carry_out(Editor& editor, const WantBook& change) {
  for (Job& job : open_jobs_of(editor, change.book_id)) {
    job.wanted_at = editor.time();
    put(editor, job);
  }
}

void carry_out(Editor& editor, const PruneJobs& change) {
  std::vector<Job> ended;
  each_job(editor, collect_in(ended), JobStatus::done);
  for (auto old = change.kept; old < std::ssize(ended); ++old) erase(editor, ended[old]);
}

void carry_out(Editor& editor, const QueueBook& change) {
  if (tally_of(editor, change.book_id).pages > 0)
    set_book_queued(editor, change.step, change.book_id, true);
}

void carry_out(Editor& editor, const FinishStep& change) {
  if (change.task.job == 0) {
    if (!is_book_queued(editor, change.step, change.subject)) return;
    set_book_queued(editor, change.step, change.subject, false);
  } else {
    auto page = page_of_task(editor, change.task);
    if (!page) return;
    page->work(change.step) = {Progress::done};
    put(editor, *page);
    remove_task(editor, change.task, true);
  }
  put(editor, change.step, change.subject, change.result);
}

}  // namespace platen::store
