#include "store/catalogue/editor.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

Job existing_job(const Editor& editor, std::uint64_t id) {
  auto job = editor.job(id);
  if (!job) fail(Fault::not_found, "There is no job {}.", id);
  return std::move(*job);
}

/// The page whose task this still is.
std::optional<Page> page_of(const Editor& editor, TaskKey key) {
  const auto task = editor.task(key);
  return task ? editor.page(task->page_id) : std::nullopt;
}

template <class Record>
Snapshot::Visit<Record> collect_in(std::vector<Record>& records) {
  return [&records](const Record& record) {
    records.push_back(record);
    return true;
  };
}

void have_read_again(Editor& editor, const std::string& book_id) {
  auto book = editor.book(book_id);
  if (!book) return;
  book->binding.signature.clear();
  editor.put(*book);
}

}  // namespace

void carry_out(Editor& editor, const RequestScan& change) {
  if (!change.book_id.empty()) have_read_again(editor, editor.listed_book(change.book_id).id);
  Job job = editor.add_job(JobType::scan, change.book_id);
  job.total = 1;
  editor.put(job);
}

void carry_out(Editor& editor, const RecordScan& change) {
  Ledger ledger = editor.ledger();
  ledger.empty_since = change.empty_since;
  ledger.problems = change.problems;
  editor.put(ledger);

  std::vector<Job> waiting;
  editor.each_job(collect_in(waiting), JobStatus::queued, change.last_job + 1);
  for (Job& job : waiting) {
    if (is_step(job.type)) continue;
    // A read job that is left has a book that was out of reach.
    if (job.type == JobType::scan) job.problems = change.problems;
    (job.type == JobType::scan && job.problems.empty() ? job.done : job.failed) = job.total;
    job.started_at = editor.time();
    editor.put(job);
  }
}

void carry_out(Editor& editor, const QueuePages& change) {
  if (editor.listed_book(change.book_id).id != change.book_id) {
    fail(Fault::gone, "The book {} has been withdrawn.", change.book_id);
  }
  std::vector<std::string> ids = change.page_ids;
  if (ids.empty()) {
    for (Page& page : editor.pages_of(change.book_id)) ids.push_back(std::move(page.id));
  }
  Moment wanted_at = 0;
  for (const Job& open : editor.open_jobs_of(change.book_id)) wanted_at = open.wanted_at;
  Job job = editor.add_job(change.step, change.book_id);
  job.wanted_at = wanted_at;
  job.model = change.model;
  editor.put(job);

  for (const std::string& id : ids) {
    auto page = editor.page(id);
    if (!page || page->book_id != change.book_id || page->is_withdrawn()) {
      fail(Fault::not_found, "The book {} has no page \"{}\".", change.book_id, printable(id));
    }
    Work& work = page->work(change.step);
    const auto task = change.model.empty() ? std::nullopt : editor.task(work.task);
    if (task && task->state == TaskState::queued &&
        existing_job(editor, work.task.job).model != change.model) {
      fail(Fault::conflict, "The page {} is waiting for another model, in job {}.", id,
           work.task.job);
    }
    editor.erase(work.task, false);
    work = {Progress::pending, {job.id, page->index}};
    editor.put(*page);
    editor.put(Task{work.task, id});
  }
}

void carry_out(Editor& editor, const StartJob& change) {
  auto job = editor.job(change.job);
  if (!job || job->started_at != 0) return;
  job->started_at = editor.time();
  editor.put(*job);
}

void carry_out(Editor& editor, const FinishTask& change) {
  auto page = page_of(editor, change.task);
  if (!page) return;
  const std::int64_t others =
      editor.tally(library_tally).tile_bytes - static_cast<std::int64_t>(page->tiles.bytes);
  page->sha256 = change.sha256;
  page->tiles = change.tiles;
  if (change.most_tile_bytes > 0 && change.tiles.bytes > 0 &&
      std::cmp_greater(others + change.tiles.bytes, change.most_tile_bytes)) {
    page->tiles = {};
    Ledger ledger = editor.ledger();
    ledger.full_at_bytes = change.most_tile_bytes;
    editor.put(ledger);
  }
  page->work(JobType::tiles) = {Progress::done};
  editor.put(*page);
  editor.erase(change.task, true);
}

void carry_out(Editor& editor, const FinishText& change) {
  auto page = page_of(editor, change.task);
  if (!page) return;
  const StoredText& before = page->text;
  if (before.words > 0 && before.recipe == change.text.recipe &&
      before.file.sha256 != change.text.file.sha256)
    keep_replaced_text(editor, page->book_id);
  page->text = change.text;
  if (change.problem.empty()) {
    page->work(JobType::text) = {Progress::done};
    editor.erase(change.task, true);
  } else {
    page->work(JobType::text).progress = change.is_damage ? Progress::damaged : Progress::failed;
    editor.put(Task{change.task, page->id, TaskState::failed, 1, change.problem});
  }
  editor.put(*page);
}

void carry_out(Editor& editor, const FailTask& change) {
  auto task = editor.task(change.task);
  auto page = page_of(editor, change.task);
  if (!task || !page || task->state != TaskState::queued) return;
  task->cause = change.cause;
  if (++task->attempts >= change.most_attempts) {
    task->state = TaskState::failed;
    const JobType step = existing_job(editor, change.task.job).type;
    page->work(step).progress = change.is_damage ? Progress::damaged : Progress::failed;
    editor.put(*page);
  }
  editor.put(*task);
}

void carry_out(Editor& editor, const CancelJob& change) {
  Job job = existing_job(editor, change.job);
  if (job.left() == 0) fail(Fault::conflict, "Job {} has ended, and cannot be cancelled.", job.id);
  if (!is_step(job.type)) {
    job.cancelled = job.left();
    editor.put(job);
    return;
  }
  std::vector<Task> tasks;
  editor.each_queued_task(job.id, collect_in(tasks));
  for (Task& task : tasks) {
    task.state = TaskState::cancelled;
    editor.put(task);
  }
}

void carry_out(Editor& editor, const RetryJob& change) {
  Job job = existing_job(editor, change.job);
  if (job.failed + job.cancelled == 0) {
    fail(Fault::conflict, "Job {} has nothing that failed or was cancelled.", job.id);
  }
  if (!is_step(job.type)) {
    have_read_again(editor, job.book_id);
    job.failed = job.cancelled = job.started_at = 0;
    job.problems.clear();
    editor.put(job);
    return;
  }
  std::vector<Task> tasks;
  editor.each_parked_task(job.id, collect_in(tasks));
  for (const Task& task : tasks) {
    editor.put(Task{task.key, task.page_id});
    if (auto page = editor.page(task.page_id)) {
      page->work(job.type).progress = Progress::pending;
      editor.put(*page);
    }
  }
}

void carry_out(Editor& editor, const WantBook& change) {
  for (Job& job : editor.open_jobs_of(change.book_id)) {
    job.wanted_at = editor.time();
    editor.put(job);
  }
}

void carry_out(Editor& editor, const PruneJobs& change) {
  std::vector<Job> ended;
  editor.each_job(collect_in(ended), JobStatus::done);
  for (auto old = change.kept; old < std::ssize(ended); ++old) editor.erase(ended[old]);
}

}  // namespace platen::store
