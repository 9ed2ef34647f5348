#include "server/api/job_routes.hpp"

#include <fmt/format.h>

#include "server/api/json.hpp"
#include "store/catalogue/vocabulary.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::Job;
using store::Snapshot;

constexpr std::size_t errors_in_a_list = 10;

std::string url_of(std::uint64_t job, std::string_view base) {
  return fmt::format("{}/api/jobs/{}", base, job);
}

Json job_json(const Snapshot& snapshot, const Job& job, std::string_view base,
              std::size_t most_errors) {
  // A book that was refused whole has no address.
  const auto book = snapshot.book(job.book_id);
  return {{"id", std::to_string(job.id)},
          {"url", url_of(job.id, base)},
          {"type", store::word_for(job.type)},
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

std::string text_in(const Json& value, std::string_view field) {
  if (!value.is_string()) fail(Fault::bad_request, "The field {} takes only text.", field);
  return value;
}

store::Change change_asked_by(const std::string& body) {
  // Copying a value recurses, so depth must be bounded.
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) {
    if (depth > 8) fail(Fault::bad_request, "The body is nested too deeply.");
    return true;
  };
  const Json asked = Json::parse(body, is_shallow, false);
  if (!asked.is_object())
    fail(Fault::bad_request, R"(The body must be a JSON object, such as {{"type": "scan"}}.)");
  std::string type;
  store::QueuePages pages;
  for (const auto& [field, value] : asked.items()) {
    if (field == "type") {
      type = text_in(value, field);
    } else if (field == "book_id" || field == "bookId") {
      pages.book_id = text_in(value, field);
    } else if (field != "page_ids" && field != "pageIds") {
      fail(Fault::bad_request, "The field {} is unknown: a job has type, book_id and page_ids.",
           printable(field));
    } else if (value.is_array() && !value.empty()) {
      for (const Json& id : value) pages.page_ids.push_back(text_in(id, field));
    } else {
      fail(Fault::bad_request, "The field {} must be a list of at least one id.", field);
    }
  }
  if (type == "scan") {
    if (!pages.page_ids.empty()) fail(Fault::bad_request, "A scan job takes no page_ids.");
    return {store::RequestScan{pages.book_id}};
  }
  if (type != "tiles" && type != "text")
    fail(Fault::bad_request, "The field type must be scan, tiles or text.");
  if (pages.book_id.empty()) fail(Fault::bad_request, "A {} job needs a book_id.", type);
  if (type == "text") pages.step = store::JobType::text;
  return {pages};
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

Response jobs_response(store::Catalogue& catalogue, const Request& request, std::string_view path,
                       std::string_view base) {
  if (const auto address = address_in(path)) {
    if (address->action == "cancel") catalogue.apply({store::CancelJob{address->job}});
    if (address->action == "retry") catalogue.apply({store::RetryJob{address->job}});
    return job_response(catalogue, address->job, base);
  }
  if (request.method != "POST") return list_response(catalogue, request, base);
  const std::uint64_t job = catalogue.apply(change_asked_by(request.body));
  Response response = job_response(catalogue, job, base, 202);
  response.add("Location", url_of(job, base));
  return response;
}

}  // namespace platen::server
