#include <array>

#include "server/api/job_json.hpp"
#include "server/api/shared_inputs.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using services::JobDetails;

std::uint64_t job_named(const Call& call) {
  const std::int64_t job = parse_integer(call.ids.at(0)).value_or(0);
  if (job <= 0) fail_as_unknown();
  return job;
}

Accepted<JobDetails> queued(const Call& call, JobDetails details) {
  std::string url = job_url(call.urls, details.job.id);
  return {std::move(details), std::move(url)};
}

JobList list_jobs(const Call& call, const services::JobFilter& filter) {
  auto [jobs, after] = services::list_jobs(*call.context, call.principal, filter);
  std::string next = next_url(call.urls.base + "/api/jobs", filter.limit, after);
  if (after && filter.status) next += fmt::format("&status={}", store::word_for(*filter.status));
  return {std::move(jobs), std::move(next)};
}

JobDetails show_job(const Call& call) {
  return services::job_details(*call.context, call.principal, job_named(call));
}

Accepted<JobDetails> add_job(const Call& call, const services::NewJob& job) {
  return queued(call, services::add_job(*call.context, call.principal, job));
}

JobDetails cancel_job(const Call& call) {
  return services::cancel_job(*call.context, call.principal, job_named(call));
}

JobDetails retry_job(const Call& call) {
  return services::retry_job(*call.context, call.principal, job_named(call));
}

Accepted<JobDetails> extract_images(const Call& call, const services::NewDetection& detection) {
  return queued(call, services::detect_illustrations(*call.context, call.principal, detection));
}

constexpr auto job_table = std::to_array<Route>({
    {"GET", "/api/jobs", Guard::anybody, handler<list_jobs>, "listJobs",
     "The jobs, the latest first"},
    {"POST", "/api/jobs", Guard::operators, handler<add_job>, "addJob", "Queue a job"},
    {"GET", "/api/jobs/{jobId}", Guard::anybody, handler<show_job>, "getJob",
     "A job with its errors"},
    {"POST", "/api/jobs/{jobId}/cancel", Guard::operators, handler<cancel_job>, "cancelJob",
     "Cancel a job"},
    {"POST", "/api/jobs/{jobId}/retry", Guard::operators, handler<retry_job>, "retryJob",
     "Queue again what has failed or was cancelled"},
    {"POST", "/api/extract-images", Guard::operators, handler<extract_images>,
     "detectIllustrations", "Look for a book's illustrations"},
});

}  // namespace

RouteGroup job_routes() {
  return {"jobs", job_table};
}

}  // namespace platen::server
