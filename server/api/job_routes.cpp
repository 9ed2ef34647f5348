#include "server/api/job_routes.hpp"

#include <fmt/format.h>

#include "indexer/illustrations/vision/endpoint.hpp"
#include "server/api/body.hpp"
#include "store/catalogue/vocabulary.hpp"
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
  const auto book = snapshot.book(job.book_id);
  const bool is_builtin = job.type == store::JobType::illustrations;
  return {{"id", std::to_string(job.id)},
          {"url", url_of(job.id, base)},
          {"type", is_builtin || !job.model.empty() ? detection_type : store::word_for(job.type)},
          {"model", is_builtin ? Json(store::builtin_model) : or_null(job.model)},
          {"status", store::word_for(job.status())},
          {"bookId", book && book->added_at != 0 ? Json(book->id) : Json()},
          {"path", book ? Json(book->binding.path) : Json()},
          {"total", job.total},
          {"done", job.done},
          {"failed", job.failed},
          {"cancelled", job.cancelled},
          {"createdAt", time_or_null(job.created_at)},
          {"startedAt", time_or_null(job.started_at)},
          {"finishedAt", time_or_null(job.finished_at)},
          {"errors", problems_json(snapshot.problems_of(job, most_errors))}};
}

Response job_response(const store::Catalogue& catalogue, std::uint64_t id, std::string_view base,
                      int status = 200) {
  return catalogue.read([&](const Snapshot& snapshot) {
    const auto job = snapshot.job(id);
    if (!job) fail(Fault::not_found, "There is no job {}.", id);
    return json_response(job_json(snapshot, *job, base, SIZE_MAX), status);
  });
}

Response list_response(const store::Catalogue& catalogue, const Request& request,
                       std::string_view base) {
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
  catalogue.read([&](const Snapshot& snapshot) {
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
    snapshot.each_job(add, status, last);
  });
  return json_response({{"jobs", std::move(jobs)}, {"next", next}});
}

store::QueuePages detection_by(const Body& body, const Settings& settings) {
  const std::string model = to_lower(body.text("model").value_or(""));
  if (model.empty() || model == store::builtin_model)
    return {.step = store::JobType::illustrations};
  return {.step = store::JobType::vision,
          .model = indexer::endpoint_for(model, settings.illustrations).service};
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
  if (type != "tiles" && type != "text" && type != detection_type)
    fail(Fault::bad_request, "The field type must be scan, tiles, text or {}.", detection_type);
  if (book_id.empty()) fail(Fault::bad_request, "A {} job needs a book_id.", type);
  store::QueuePages pages{.step = type == "text" ? store::JobType::text : store::JobType::tiles};
  if (type == detection_type) pages = detection_by(body, settings);
  pages.book_id = book_id;
  pages.page_ids = page_ids.value_or(std::vector<std::string>{});
  return {pages};
}

Response queue(store::Catalogue& catalogue, const store::Change& change, std::string_view base) {
  const std::uint64_t job = catalogue.apply(change);
  Response response = job_response(catalogue, job, base, 202);
  response.add("Location", url_of(job, base));
  return response;
}

struct Address {
  std::uint64_t job = 0;
  std::string_view action;
};

/// Of "/12" or "/12/retry".
std::optional<Address> address_in(std::string_view path) {
  const auto parts = split(path, '/');
  if (parts.size() < 2 || parts.size() > 3 || !parts[0].empty()) return std::nullopt;
  const std::int64_t job = parse_integer(parts[1]).value_or(0);
  const bool is_known = parts.size() == 2 || parts[2] == "cancel" || parts[2] == "retry";
  if (job <= 0 || !is_known) return std::nullopt;
  return Address{static_cast<std::uint64_t>(job), parts.size() == 3 ? parts[2] : ""};
}

}  // namespace

std::string_view job_methods(std::string_view path) {
  if (path.empty()) return "GET, HEAD, POST";
  const auto address = address_in(path);
  if (!address) return "";
  return address->action.empty() ? "GET, HEAD" : "POST";
}

Response jobs_response(const indexer::Context& context, const Request& request,
                       std::string_view path, std::string_view base) {
  store::Catalogue& catalogue = *context.catalogue;
  if (const auto address = address_in(path)) {
    if (address->action == "cancel") catalogue.apply({store::CancelJob{address->job}});
    if (address->action == "retry") catalogue.apply({store::RetryJob{address->job}});
    return job_response(catalogue, address->job, base);
  }
  if (request.method != "POST") return list_response(catalogue, request, base);
  return queue(catalogue, change_asked_by(request, context.settings), base);
}

Response extract_images_response(const indexer::Context& context, const Request& request,
                                 std::string_view base) {
  const Body body(request, {"bookId", "model", "limit"});
  store::QueuePages work = detection_by(body, context.settings);
  const std::string model = work.model.empty() ? std::string(store::builtin_model) : work.model;
  const auto limit = body.count("limit");
  context.catalogue->read([&](const Snapshot& now) {
    work.book_id = now.listed_book(body.required_text("bookId")).id;
    if (!limit) return;
    // So that asking again goes on through the book.
    std::vector<store::Page> pages = now.pages_of(work.book_id);
    std::ranges::stable_partition(pages, [&](const store::Page& page) {
      const bool is_waiting_or_failed = now.task(page.work(work.step).task).has_value();
      return !is_waiting_or_failed &&
             std::ranges::count(now.illustrations_of(page.id).models, model) == 0;
    });
    for (const store::Page& page : pages) {
      if (std::ssize(work.page_ids) < *limit) work.page_ids.push_back(page.id);
    }
  });
  return queue(*context.catalogue, {work}, base);
}

}  // namespace platen::server
