#include "services/jobs/jobs.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "indexer/steps/job_types.hpp"
#include "services/background_work.hpp"
#include "services/books/books.hpp"
#include "store/books/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"

namespace platen::services {
namespace {

constexpr std::size_t errors_in_a_list = 10;
constexpr std::string_view scan_type = "scan";
constexpr std::string_view detection_type = "batch_extract_images";

/// Nothing if the principal may not know of its book.
std::optional<JobDetails> details_of(const Context& context, const Principal& principal,
                                     const store::Snapshot& catalogue, const store::Job& job,
                                     std::size_t most_errors) {
  const auto book = store::find_book(catalogue, job.book_id);
  if (book && !may_list(context, principal, *book)) return std::nullopt;
  JobDetails details{.job = job,
                     .type = std::string(indexer::job_type_of(job)),
                     .model = std::string(indexer::model_of(job)),
                     .errors = store::problems_of(catalogue, job, most_errors)};
  if (book) details.path = book->source.path;
  if (book && book->added_at != 0) details.book_id = book->id;
  return details;
}

store::Change change_for(const NewJob& job, const Settings& settings) {
  const auto with_model = indexer::job_types_with_model();
  if (job.model && std::ranges::count(with_model, job.type) == 0)
    fail(Fault::bad_request, "The field model is only for a {} job.",
         fmt::join(with_model, " or "));
  if (job.type == scan_type) {
    if (job.page_ids) fail(Fault::bad_request, "A scan job takes no pageIds (formerly page_ids).");
    return {store::RequestScan{job.book_id}};
  }
  const auto types = indexer::page_job_types();
  if (std::ranges::count(types, job.type) == 0)
    fail(Fault::bad_request, "The field type must be {}, {} or {}.", scan_type,
         fmt::join(types.begin(), types.end() - 1, ", "), types.back());
  if (job.book_id.empty())
    fail(Fault::bad_request, "A {} job needs a bookId (formerly book_id).", job.type);
  store::QueuePages pages = indexer::pages_job(job.type, job.model.value_or(""), settings);
  pages.book_id = job.book_id;
  pages.page_ids = job.page_ids.value_or(std::vector<std::string>{});
  return {pages};
}

/// Returns the change's outcome.
std::uint64_t change_queue(const Context& context, const Principal& principal,
                           store::Change change) {
  require(principal, Action::administer);
  const std::uint64_t outcome = apply_as(context, principal, std::move(change));
  context.background->note_new_job();
  return outcome;
}

std::vector<std::string> unseen_pages_first(const store::Snapshot& catalogue,
                                            const store::QueuePages& work, std::int64_t limit) {
  const std::string model = work.model.empty() ? std::string(store::builtin_model) : work.model;
  std::vector<store::Page> pages = store::pages_of(catalogue, work.book_id);
  std::ranges::stable_partition(pages, [&](const store::Page& page) {
    const bool is_waiting_or_failed =
        store::find_task(catalogue, page.work(work.step).task).has_value();
    return !is_waiting_or_failed &&
           std::ranges::count(store::illustrations_of(catalogue, page.id).models, model) == 0;
  });
  std::vector<std::string> ids;
  for (const store::Page& page : pages) {
    if (std::ssize(ids) < limit) ids.push_back(page.id);
  }
  return ids;
}

}  // namespace

Listing<JobDetails, std::int64_t> list_jobs(const Context& context, const Principal& principal,
                                            const JobFilter& filter) {
  Listing<JobDetails, std::int64_t> jobs;
  context.read([&](const store::Snapshot& now) {
    const auto add = [&](const store::Job& job) {
      auto details = details_of(context, principal, now, job, errors_in_a_list);
      if (!details) return true;
      if (std::cmp_less(jobs.items.size(), filter.limit)) {
        jobs.items.push_back(std::move(*details));
      } else {
        jobs.next = static_cast<std::int64_t>(jobs.items.back().job.id);
      }
      return !jobs.next;
    };
    store::each_job(now, add, filter.status, filter.after.value_or(0));
  });
  return jobs;
}

JobDetails job_details(const Context& context, const Principal& principal, std::uint64_t id) {
  return context.read([&](const store::Snapshot& now) {
    const auto job = store::find_job(now, id);
    auto details = job ? details_of(context, principal, now, *job, SIZE_MAX) : std::nullopt;
    if (!details) fail(Fault::not_found, "There is no job {}.", id);
    return std::move(*details);
  });
}

JobDetails add_job(const Context& context, const Principal& principal, const NewJob& job) {
  require(principal, Action::administer);
  return job_details(context, principal,
                     change_queue(context, principal, change_for(job, context.settings)));
}

JobDetails detect_illustrations(const Context& context, const Principal& principal,
                                const NewDetection& detection) {
  require(principal, Action::administer);
  store::QueuePages work =
      indexer::pages_job(detection_type, detection.model.value_or(""), context.settings);
  context.read([&](const store::Snapshot& now) {
    work.book_id = store::listed_book(now, detection.book_id).id;
    if (detection.limit) work.page_ids = unseen_pages_first(now, work, *detection.limit);
  });
  return job_details(context, principal, change_queue(context, principal, {work}));
}

JobDetails cancel_job(const Context& context, const Principal& principal, std::uint64_t id) {
  change_queue(context, principal, {store::CancelJob{id}});
  return job_details(context, principal, id);
}

JobDetails retry_job(const Context& context, const Principal& principal, std::uint64_t id) {
  change_queue(context, principal, {store::RetryJob{id}});
  return job_details(context, principal, id);
}

}  // namespace platen::services
