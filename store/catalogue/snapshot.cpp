#include "store/catalogue/snapshot.hpp"

#include <algorithm>

#include "store/catalogue/encoding.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

using Bytes = std::string_view;

template <class Record>
std::optional<Record> Snapshot::get(lmdb::Table table, Bytes key) const {
  const auto bytes = transaction_->get(table, key);
  return bytes ? std::optional(decode<Record>(*bytes)) : std::nullopt;
}

template <class Record>
Record Snapshot::get_indexed(lmdb::Table table, Bytes key) const {
  auto record = get<Record>(table, key);
  if (!record) fail(Fault::system, "the catalogue is damaged: an index names a missing record");
  return std::move(*record);
}

std::vector<std::string> Snapshot::keys(lmdb::Table table, Bytes prefix, std::size_t most) const {
  std::vector<std::string> found;
  transaction_->scan(table, prefix, [&](Bytes key, Bytes) {
    found.emplace_back(key.substr(prefix.size()));
    return found.size() < most;
  });
  return found;
}

void Snapshot::each_restricted(const std::function<void(Bytes, Bytes)>& visit) const {
  transaction_->scan(tables_->restricted, {}, [&](Bytes id, Bytes access) {
    visit(id, access);
    return true;
  });
}

Ledger Snapshot::ledger() const {
  return get<Ledger>(tables_->meta, "ledger").value_or(Ledger{});
}

std::optional<Book> Snapshot::book(Bytes id) const {
  return get<Book>(tables_->books, id);
}

Book Snapshot::listed_book(Bytes id) const {
  auto found = book(id);
  while (found && !found->successor.empty()) found = book(found->successor);
  if (!found || found->added_at == 0)
    fail(Fault::not_found, "There is no book \"{}\".", printable(id));
  if (tally(found->id).pages == 0) fail(Fault::gone, "The book {} has been withdrawn.", id);
  return std::move(*found);
}

std::optional<Book> Snapshot::book_at(Bytes path) const {
  const auto id = transaction_->get(tables_->shelf, shelf_key(path));
  return id ? book(*id) : std::nullopt;
}

void Snapshot::each_book(const Visit<Book>& visit, std::optional<Bytes> after) const {
  transaction_->scan(
      tables_->shelf, {},
      [&](Bytes, Bytes id) { return visit(get_indexed<Book>(tables_->books, id)); },
      after ? shelf_key(*after) : "");
}

void Snapshot::each_book_in(Bytes folder, const Visit<Book>& visit) const {
  const std::string inside = folder.empty() ? "" : std::string(folder) + '/';
  if (const auto own = folder.empty() ? std::nullopt : book_at(folder); own && !visit(*own)) return;
  transaction_->scan(tables_->shelf, natural_key(inside).substr(0, longest_sort_key),
                     [&](Bytes, Bytes id) {
                       const auto book = get_indexed<Book>(tables_->books, id);
                       return !book.binding.path.starts_with(inside) || visit(book);
                     });
}

std::vector<std::string> Snapshot::shelved_book_ids() const {
  std::vector<std::string> ids;
  transaction_->scan(tables_->shelf, {}, [&](Bytes, Bytes id) {
    ids.emplace_back(id);
    return true;
  });
  return ids;
}

std::vector<std::string> Snapshot::withdrawn_book_ids() const {
  std::vector<std::string> shelved = shelved_book_ids();
  std::ranges::sort(shelved);
  std::vector<std::string> ids;
  std::ranges::set_difference(keys(tables_->books), shelved, std::back_inserter(ids));
  return ids;
}

Tally Snapshot::tally(Bytes id) const {
  return get<Tally>(tables_->tallies, id).value_or(Tally{});
}

std::optional<Seal> Snapshot::seal(Bytes book_id) const {
  return get<Seal>(tables_->seals, book_id);
}

bool Snapshot::is_unsealed(Bytes book_id) const {
  return transaction_->get(tables_->unsealed, book_id).has_value();
}

std::optional<Moment> Snapshot::seal_due_at(Bytes book_id) const {
  const auto time = transaction_->get(tables_->unsealed, book_id);
  return time ? std::optional(static_cast<Moment>(from_big_endian(*time))) : std::nullopt;
}

std::vector<std::string> Snapshot::unsealed_books() const {
  return keys(tables_->unsealed);
}

std::optional<Page> Snapshot::page(Bytes id) const {
  return get<Page>(tables_->pages, id);
}

Page Snapshot::listed_page(Bytes id) const {
  auto found = page(id);
  while (found && !found->successor.empty()) found = page(found->successor);
  if (!found) fail(Fault::not_found, "There is no page \"{}\".", printable(id));
  if (found->is_withdrawn()) {
    fail(Fault::gone, "The page {} was withdrawn on {}.", id,
         iso_time(found->withdrawn_at).substr(0, 10));
  }
  return std::move(*found);
}

std::optional<Page> Snapshot::page_at(Bytes source) const {
  const auto id = transaction_->get(tables_->sources, source_key(source));
  return id ? page(*id) : std::nullopt;
}

std::vector<Page> Snapshot::pages_of(Bytes book_id, std::size_t most, std::uint32_t first) const {
  std::vector<Page> pages;
  transaction_->scan(
      tables_->page_order, book_id,
      [&](Bytes, Bytes id) {
        pages.push_back(get_indexed<Page>(tables_->pages, id));
        return pages.size() < most;
      },
      first == 0 ? "" : std::string(book_id) + big_endian(first - 1, 4));
  return pages;
}

std::vector<Page> Snapshot::pages_by_id(const std::vector<std::string>& ids) const {
  std::vector<Page> pages;
  pages.reserve(ids.size());
  for (const std::string& id : ids) pages.push_back(get_indexed<Page>(tables_->pages, id));
  return pages;
}

std::vector<Page> Snapshot::withdrawn_pages_of(Bytes book_id) const {
  return pages_by_id(keys(tables_->withdrawn, book_id));
}

std::vector<Page> Snapshot::pages_like(Bytes fingerprint, std::size_t most) const {
  return pages_by_id(keys(tables_->fingerprints, fingerprint_prefix(fingerprint, false), most));
}

std::vector<Page> Snapshot::withdrawn_pages_like(Bytes fingerprint, std::size_t most) const {
  return pages_by_id(keys(tables_->fingerprints, fingerprint_prefix(fingerprint, true), most));
}

PackVersions Snapshot::versions_of(Bytes book_id) const {
  if (auto versions = get<PackVersions>(tables_->versions, book_id)) return std::move(*versions);
  return {{{.made_by = std::string(indexer_as_maker),
            .description = "The book as it was first indexed",
            .created_at = book(book_id).value_or(Book{}).added_at,
            .is_finished = true}}};
}

std::vector<VersionedPage> Snapshot::versioned_pages(Bytes book_id, std::uint32_t number) const {
  std::vector<VersionedPage> pages;
  transaction_->scan(tables_->version_pages, version_prefix(book_id, number),
                     [&](Bytes, Bytes page) {
                       pages.push_back(decode<VersionedPage>(page));
                       return true;
                     });
  return pages;
}

Contents Snapshot::contents_of(Bytes book_id) const {
  return get<Contents>(tables_->contents, book_id).value_or(Contents{});
}

std::int64_t Snapshot::cited_mark(Bytes book_id, std::int64_t number) const {
  for (auto each = book(book_id); each && !each->successor.empty(); each = book(each->successor)) {
    const std::vector<Mark> marks = contents_of(each->id).marks;
    if (number < 1 || number > std::ssize(marks)) return 0;
    if (marks[number - 1].successor != 0) number = marks[number - 1].successor;
  }
  return number;
}

std::uint64_t Snapshot::review_revision(Bytes book_id) const {
  const std::vector<std::string> latest = keys(tables_->decisions, book_id, 1);
  return latest.empty() ? 1 : ~from_big_endian(latest.front()) + 1;
}

void Snapshot::each_unsegmented(const Visit<std::string>& visit) const {
  transaction_->scan(tables_->unsegmented, {},
                     [&](Bytes id, Bytes) { return visit(std::string(id)); });
}

std::vector<std::string> Snapshot::unsegmented_books() const {
  return keys(tables_->unsegmented);
}

bool Snapshot::is_unsegmented(Bytes book_id) const {
  return transaction_->get(tables_->unsegmented, book_id).has_value();
}

std::optional<Decision> Snapshot::decision(Bytes book_id, std::uint64_t number) const {
  return get<Decision>(tables_->decisions, decision_key(book_id, number));
}

std::vector<Decision> Snapshot::decisions_of(Bytes book_id, std::size_t most,
                                             std::uint64_t before) const {
  std::vector<Decision> decisions;
  transaction_->scan(
      tables_->decisions, book_id,
      [&](Bytes, Bytes decision) {
        decisions.push_back(decode<Decision>(decision));
        return decisions.size() < most;
      },
      before == 0 ? "" : decision_key(book_id, before));
  return decisions;
}

std::optional<Job> Snapshot::job(std::uint64_t id) const {
  return get<Job>(tables_->jobs, job_key(id));
}

void Snapshot::each_job(const Visit<Job>& visit, std::optional<JobStatus> status,
                        std::uint64_t before) const {
  const std::string prefix = status ? status_prefix(*status) : "";
  transaction_->scan(
      status ? tables_->job_statuses : tables_->jobs, prefix,
      [&](Bytes key, Bytes) {
        return visit(get_indexed<Job>(tables_->jobs, key.substr(prefix.size())));
      },
      before == 0 ? "" : prefix + job_key(before));
}

bool Snapshot::is_scan_requested() const {
  return !keys(tables_->scan_queue, {}, 1).empty();
}

void Snapshot::each_open_job(const Visit<Job>& visit,
                             const std::function<bool(JobType)>& is_wanted) const {
  for (std::optional<std::string> next = ""; next;) {
    const std::string after = std::exchange(next, std::nullopt).value_or("");
    const auto offer = [&](Bytes place, Bytes key) {
      const auto job = get_indexed<Job>(tables_->jobs, key);
      if (!is_wanted || is_wanted(job.type)) return visit(job);
      next = std::string(place.substr(0, queue_group_bytes)) + big_endian(UINT64_MAX);
      return false;
    };
    transaction_->scan(tables_->queue, {}, offer, after);
  }
}

std::vector<Job> Snapshot::open_jobs_of(Bytes book_id) const {
  std::vector<Job> jobs;
  for (const std::string& key : keys(tables_->open_jobs, book_id)) {
    jobs.push_back(get_indexed<Job>(tables_->jobs, key));
  }
  return jobs;
}

std::optional<Task> Snapshot::task(TaskKey key) const {
  if (auto queued = get<Task>(tables_->tasks, task_key(key))) return queued;
  return get<Task>(tables_->parked, task_key(key));
}

void Snapshot::each_queued_task(std::uint64_t job, const Visit<Task>& visit) const {
  transaction_->scan(tables_->tasks, big_endian(job),
                     [&](Bytes, Bytes task) { return visit(decode<Task>(task)); });
}

void Snapshot::each_parked_task(std::uint64_t job, const Visit<Task>& visit) const {
  transaction_->scan(tables_->parked, big_endian(job),
                     [&](Bytes, Bytes task) { return visit(decode<Task>(task)); });
}

std::vector<Problem> Snapshot::problems_of(const Job& job, std::size_t most) const {
  std::vector<Problem> problems = job.problems;
  if (job.type == JobType::read && job.failed > 0) {
    problems = get_indexed<Book>(tables_->books, job.book_id).binding.problems;
  }
  if (is_step(job.type) && job.failed > 0) {
    each_parked_task(job.id, [&](const Task& task) {
      if (task.state == TaskState::failed) {
        problems.push_back(
            {get_indexed<Page>(tables_->pages, task.page_id).leaf.scan.source.text(), task.cause});
      }
      return problems.size() < most;
    });
  }
  problems.resize(std::min(problems.size(), most));
  return problems;
}

bool Snapshot::has_login_ended(Moment expiry) const {
  return transaction_->get(tables_->ended_logins, big_endian(expiry)).has_value();
}

}  // namespace platen::store
