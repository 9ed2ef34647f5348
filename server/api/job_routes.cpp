
#include <fmt/format.h>

#include "indexer/steps/job_types.hpp"
#include "server/api/body.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "store/books/tables.hpp"
#include "store/illustrations/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/changes.hpp"
#include "store/jobs/records.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/records.hpp"
#include "store/pages/tables.hpp"
#include "store/steps/records.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::Job;
using store::Snapshot;

constexpr std::size_t errors_in_a_list = 10;
constexpr std::string_view detection_type = "batch_extract_images";

std::string url_of(std::uint64_t job, std::string_view base) {
  return fmt::format("{}/api/jobs/{}", base, job);
}

Json job_json(const Snapshot& snapshot, const Job& job, std::string_view base,
              std::size_t most_errors) {
  // A book that was refused whole has no address.
  const auto book = store::find_book(snapshot, job.book_id);
  return {{"id", std::to_string(job.id)},
          {"url", url_of(job.id, base)},
          {"type", indexer::job_type_of(job)},
          {"model", or_null(indexer::model_of(job))},
          {"status", store::word_for(job.status())},
          {"bookId", book && book->added_at != 0 ? Json(book->id) : Json()},
          {"path", book ? Json(book->source.path) : Json()},
          {"total", job.total},
          {"done", job.done},
          {"failed", job.failed},
          {"cancelled", job.cancelled},
          {"createdAt", time_or_null(job.created_at)},
          {"startedAt", time_or_null(job.started_at)},
          {"finishedAt", time_or_null(job.finished_at)},
          {"errors", problems_json(store::problems_of(snapshot, job, most_errors))}};
}

Response job_response(const Call& call, std::uint64_t id, int status = 200) {
  return call.read([&](const Snapshot& snapshot) {
    const auto job = store::find_job(snapshot, id);
    if (!job) fail(Fault::not_found, "There is no job {}.", id);
    return json_response(job_json(snapshot, *job, call.urls.base, SIZE_MAX), status);
  });
}

Response list_jobs(const Call& call) {
  const Request& request = *call.request;
  const std::string& base = call.urls.base;
  const std::int64_t limit = limit_of(request);
  const std::string word = request.parameter("status").value_or("");
  std::optional<store::JobStatus> status;
  for (std::size_t i = 0; i < store::job_statuses.size(); ++i) {
    if (store::job_statuses.at(i) == word) status = static_cast<store::JobStatus>(i);
  }
  if (!status && !word.empty()) {
    fail(Fault::bad_request, "The parameter status must be one of {}.",
         fmt::join(store::job_statuses, ", "));
  }
  std::int64_t last = parse_integer(request.parameter("after").value_or("0")).value_or(-1);
  if (last < 0) fail(Fault::bad_request, "The parameter after must be the id of a job.");

  Json jobs = Json::array();
  Json next;
  call.read([&](const Snapshot& snapshot) {
    const auto add = [&](const Job& job) {
      if (std::cmp_equal(jobs.size(), limit)) {
        next = fmt::format("{}/api/jobs?limit={}&after={}{}", base, limit, last,
                           status ? "&status=" + word : "");
        return false;
      }
      jobs.push_back(job_json(snapshot, job, base, errors_in_a_list));
      last = static_cast<std::int64_t>(job.id);
      return true;
    };
    store::each_job(snapshot, add, status, last);
  });
  return json_response({{"jobs", std::move(jobs)}, {"next", next}});
}

store::QueuePages detection_by(const Body& body, const Settings& settings) {
  return indexer::pages_job(detection_type, body.text("model").value_or(""), settings);
}

store::Change change_asked_by(const Request& request, const Settings& settings) {
  const Body body(request, {"type", "book_id", "page_ids", "model", "bookId", "pageIds"});
  const std::string type = body.text("type").value_or("");
  const std::string book_id = body.text(body.find("bookId") ? "bookId" : "book_id").value_or("");
  const auto page_ids = body.ids(body.find("pageIds") ? "pageIds" : "page_ids");
  if (page_ids && page_ids->empty())
    fail(Fault::bad_request, "The field page_ids must be a list of at least one id.");
  if (type != detection_type && body.find("model"))
    fail(Fault::bad_request, "The field model is only for a {} job.", detection_type);
  if (type == "scan") {
    if (page_ids) fail(Fault::bad_request, "A scan job takes no page_ids.");
    return {store::RequestScan{book_id}};
  }
  if (const auto types = indexer::page_job_types(); std::ranges::count(types, type) == 0)
    fail(Fault::bad_request, "The field type must be scan, {} or {}.",
         fmt::join(types.begin(), types.end() - 1, ", "), types.back());
  if (book_id.empty()) fail(Fault::bad_request, "A {} job needs a book_id.", type);
  store::QueuePages pages = indexer::pages_job(type, body.text("model").value_or(""), settings);
  pages.book_id = book_id;
  pages.page_ids = page_ids.value_or(std::vector<std::string>{});
  return {pages};
}

Response queue(const Call& call, const store::Change& change) {
  const std::uint64_t job = call.holdings->context.catalogue->apply(change);
  call.holdings->background->note_new_job();
  Response response = job_response(call, job, 202);
  response.add("Location", url_of(job, call.urls.base));
  return response;
}

std::uint64_t job_named(const Call& call) {
  const std::int64_t job = parse_integer(call.ids.at(0)).value_or(0);
  if (job <= 0) fail_as_unknown();
  return job;
}

Response show_job(const Call& call) {
  return job_response(call, job_named(call));
}

Response add_job(const Call& call) {
  return queue(call, change_asked_by(*call.request, call.holdings->context.settings));
}

template <class Change>
Response change_job(const Call& call) {
  call.apply(Change{job_named(call)});
  call.holdings->background->note_new_job();
  return show_job(call);
}

Response extract_images(const Call& call) {
  const Request& request = *call.request;
  const indexer::Context& context = call.holdings->context;
  const Body body(request, {"bookId", "model", "limit"});
  store::QueuePages work = detection_by(body, context.settings);
  const std::string model = work.model.empty() ? std::string(store::builtin_model) : work.model;
  const auto limit = body.count("limit");
  context.catalogue->read([&](const Snapshot& now) {
    work.book_id = store::listed_book(now, body.required_text("bookId")).id;
    if (!limit) return;
    // So that asking again goes on through the book.
    std::vector<store::Page> pages = store::pages_of(now, work.book_id);
    std::ranges::stable_partition(pages, [&](const store::Page& page) {
      const bool is_waiting_or_failed =
          store::find_task(now, page.work(work.step).task).has_value();
      return !is_waiting_or_failed &&
             std::ranges::count(store::illustrations_of(now, page.id).models, model) == 0;
    });
    for (const store::Page& page : pages) {
      if (std::ssize(work.page_ids) < *limit) work.page_ids.push_back(page.id);
    }
  });
  return queue(call, {work});
}

using enum Guard;

constexpr auto job_table = std::to_array<Route>({
    {"GET", "/api/jobs", anybody, list_jobs, "The jobs, the latest first", "status limit after"},
    {"POST", "/api/jobs", operators, add_job, "Queue a job", "type book_id page_ids model"},
    {"GET", "/api/jobs/{jobId}", anybody, show_job, "A job with its errors"},
    {"POST", "/api/jobs/{jobId}/cancel", operators, change_job<store::CancelJob>, "Cancel a job"},
    {"POST", "/api/jobs/{jobId}/retry", operators, change_job<store::RetryJob>,
     "Queue again what has failed or was cancelled"},
    {"POST", "/api/extract-images", operators, extract_images, "Look for a book's illustrations",
     "bookId model limit"},
});

}  // namespace

RouteGroup job_routes() {
  return {"jobs", job_table};
}

}  // namespace platen::server
