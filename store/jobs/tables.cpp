#include "store/jobs/tables.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "store/jobs/fields.hpp"
#include "store/pages/tables.hpp"

namespace platen::store {

PLATEN_ENCODED(Job);
PLATEN_ENCODED(Task);

namespace {

/// `job_key`: Job.
constexpr RecordTable<Job> jobs_table{"jobs", "a job"};
/// `status_prefix`, `job_key`.
constexpr IndexTable statuses_table{"job_statuses"};
/// `queue_key`: the `job_key` of a step's job with work left.
constexpr IndexTable queue_table{"queue"};
/// Book id, and the `job_key` of the same jobs.
constexpr IndexTable open_jobs_table{"open_jobs"};
/// The `job_key` of any other job with work left.
constexpr IndexTable scan_queue_table{"scan_queue"};
/// `task_key`: a queued Task.
constexpr RecordTable<Task> tasks_table{"tasks", "a task"};
/// `task_key`: a failed or cancelled Task.
constexpr RecordTable<Task> parked_table{"parked", "a task"};

/// The latest first.
std::string job_key(std::uint64_t id) {
  return big_endian(~id);
}

std::string status_prefix(JobStatus status) {
  return big_endian(static_cast<std::uint64_t>(status), 1);
}

/// The book that was read last comes first, then the step whose turn it is, then the oldest job.
std::string queue_key(const Job& job) {
  return big_endian(~static_cast<std::uint64_t>(job.wanted_at)) + big_endian(turn_of(job.step), 1) +
         big_endian(job.id);
}

/// So many bytes of a `queue_key` are the same for the jobs of one step that stand together.
constexpr std::size_t queue_group_bytes = 9;

std::string task_key(TaskKey task) {
  return big_endian(task.job) + big_endian(task.number, 4);
}

void index(Editor& editor, const Job& job, bool is_added) {
  editor.link(statuses_table, status_prefix(job.status()) + job_key(job.id), "", is_added);
  if (job.left() == 0) return;
  if (!job.has_tasks()) {
    editor.link(scan_queue_table, job_key(job.id), "", is_added);
    return;
  }
  editor.link(queue_table, queue_key(job), job_key(job.id), is_added);
  editor.link(open_jobs_table, job.book_id + job_key(job.id), "", is_added);
}

void recount_tasks(Editor& editor, std::uint64_t job_id, const std::optional<Task>& before,
                   const Task* after, bool is_done) {
  auto owner = find_job(editor, job_id);
  if (!owner) return;
  const auto add = [&](TaskState state, int sign) {
    owner->total += sign;
    if (state == TaskState::failed) owner->failed += sign;
    if (state == TaskState::cancelled) owner->cancelled += sign;
  };
  if (before) add(before->state, -1);
  if (after != nullptr) add(after->state, 1);
  if (is_done) {
    ++owner->total;
    ++owner->done;
  }
  put(editor, std::move(*owner));
}

}  // namespace

TableList job_tables() {
  return {&jobs_table,       &statuses_table, &queue_table, &open_jobs_table,
          &scan_queue_table, &tasks_table,    &parked_table};
}

std::optional<Job> find_job(const Snapshot& now, std::uint64_t id) {
  return now.get(jobs_table, job_key(id));
}

void each_job(const Snapshot& now, const Snapshot::Visit<Job>& visit,
              std::optional<JobStatus> status, std::uint64_t before) {
  const std::string prefix = status ? status_prefix(*status) : "";
  const std::string after = before == 0 ? "" : prefix + job_key(before);
  if (!status) {
    now.scan(jobs_table, {}, visit, after);
    return;
  }
  const auto offer = [&](std::string_view key, std::string_view) {
    return visit(now.get_indexed(jobs_table, key.substr(prefix.size())));
  };
  now.scan(statuses_table, prefix, offer, after);
}

bool is_scan_requested(const Snapshot& now) {
  return !now.keys(scan_queue_table, {}, 1).empty();
}

void each_open_job(const Snapshot& now, const Snapshot::Visit<Job>& visit,
                   const std::function<bool(StepId)>& is_wanted) {
  for (std::optional<std::string> next = ""; next;) {
    const std::string after = std::exchange(next, std::nullopt).value_or("");
    const auto offer = [&](std::string_view place, std::string_view key) {
      const Job job = now.get_indexed(jobs_table, key);
      if (!is_wanted || is_wanted(job.step)) return visit(job);
      next = std::string(place.substr(0, queue_group_bytes)) + big_endian(UINT64_MAX);
      return false;
    };
    now.scan(queue_table, {}, offer, after);
  }
}

std::vector<Job> open_jobs_of(const Snapshot& now, std::string_view book_id) {
  std::vector<Job> jobs;
  for (const std::string& key : now.keys(open_jobs_table, book_id))
    jobs.push_back(now.get_indexed(jobs_table, key));
  return jobs;
}

std::vector<Problem> problems_of(const Snapshot& now, const Job& job, std::size_t most) {
  std::vector<Problem> problems = job.problems;
  if (job.is_read() && job.failed > 0)
    problems = find_book(now, job.book_id).value_or(Book{}).source.problems;
  if (job.has_tasks() && job.failed > 0) {
    each_parked_task(now, job.id, [&](const Task& task) {
      if (task.state == TaskState::failed) {
        const Page page = find_page(now, task.page_id).value_or(Page{});
        problems.push_back({page.leaf.scan.source.text(), task.cause});
      }
      return problems.size() < most;
    });
  }
  problems.resize(std::min(problems.size(), most));
  return problems;
}

std::optional<Task> find_task(const Snapshot& now, TaskKey key) {
  if (auto queued = now.get(tasks_table, task_key(key))) return queued;
  return now.get(parked_table, task_key(key));
}

std::optional<Page> page_of_task(const Snapshot& now, TaskKey key) {
  const auto task = find_task(now, key);
  return task ? find_page(now, task->page_id) : std::nullopt;
}

void each_queued_task(const Snapshot& now, std::uint64_t job, const Snapshot::Visit<Task>& visit) {
  now.scan(tasks_table, big_endian(job), visit);
}

void each_parked_task(const Snapshot& now, std::uint64_t job, const Snapshot::Visit<Task>& visit) {
  now.scan(parked_table, big_endian(job), visit);
}

Job add_job(Editor& editor, StepId step, std::string book_id) {
  CatalogueState state = catalogue_state_of(editor);
  Job job{.id = ++state.last_job,
          .step = step,
          .book_id = std::move(book_id),
          .created_at = editor.time()};
  put(editor, state);
  put(editor, job);
  editor.effects().result = job.id;
  return job;
}

void put(Editor& editor, Job job) {
  if (job.left() > 0) {
    job.finished_at = 0;
  } else if (job.finished_at == 0) {
    job.finished_at = editor.time();
  }
  if (const auto before = find_job(editor, job.id)) index(editor, *before, false);
  index(editor, job, true);
  editor.write(jobs_table, job_key(job.id), job);
}

void erase(Editor& editor, const Job& job) {
  index(editor, job, false);
  editor.remove(jobs_table, job_key(job.id));
}

void put(Editor& editor, const Task& task) {
  recount_tasks(editor, task.key.job, find_task(editor, task.key), &task, false);
  const bool is_queued = task.state == TaskState::queued;
  editor.remove(is_queued ? parked_table : tasks_table, task_key(task.key));
  editor.write(is_queued ? tasks_table : parked_table, task_key(task.key), task);
}

void remove_task(Editor& editor, TaskKey key, bool is_done) {
  const auto before = find_task(editor, key);
  if (!before) return;
  recount_tasks(editor, key.job, before, nullptr, is_done);
  editor.remove(tasks_table, task_key(key));
  editor.remove(parked_table, task_key(key));
}

}  // namespace platen::store
