#include "server/api/job_json.hpp"

#include "server/api/book_json.hpp"
#include "server/api/shared_inputs.hpp"
#include "server/schema/shared_types.hpp"
#include "store/jobs/records.hpp"

namespace platen::server {
namespace {

constexpr std::string_view about_model =
    "What looks for illustrations: builtin unless given, or a vision model that is set up";

}  // namespace

std::string job_url(const iiif::Addresses& urls, std::uint64_t id) {
  return fmt::format("{}/api/jobs/{}", urls.base, id);
}

void describe(Fields& out, const JobList& list) {
  out.name("JobList");
  out.add("jobs", list.jobs, "The latest first, each with its first ten errors");
  add_next(out, list.next);
}

void describe(Fields& out, const services::JobDetails& details) {
  const store::Job& job = details.job;
  out.name("Job");
  out.add("id", std::to_string(job.id), "A later job has a higher number");
  out.add("url", job_url(out.urls(), job.id), "Its address");
  out.add("type", details.type, "Such as scan, read, tiles, text or batch_extract_images");
  out.add("model", unless_empty(details.model), "What looks for the illustrations");
  out.add("status", Word<store::job_statuses>{store::word_for(job.status())},
          "How far it has come");
  out.add("bookId", unless_empty(details.book_id), "Its book, if that has ever had pages");
  out.add("path", details.path, "Its book's folder or file in the library");
  out.add("total", job.total, "The number of its tasks, usually one for each page");
  out.add("done", job.done, "The tasks that are done");
  out.add("failed", job.failed, "The tasks that have failed");
  out.add("cancelled", job.cancelled, "The tasks that were cancelled");
  out.add("createdAt", time_or_null(job.created_at), "When it was queued");
  out.add("startedAt", time_or_null(job.started_at), "When its first task began");
  out.add("finishedAt", time_or_null(job.finished_at), "When its last task ended");
  out.add("errors", details.errors, "What has gone wrong");
}

void describe(Inputs& in, services::JobFilter& filter) {
  std::optional<std::size_t> status;
  in.choice("status", status, "Only the jobs with this status", store::job_statuses);
  if (status) filter.status = static_cast<store::JobStatus>(*status);
  describe(in, static_cast<services::ListRequest<std::int64_t>&>(filter));
}

void describe(Inputs& in, services::NewJob& job) {
  in.body("NewJob");
  in.required_field("type", job.type, "Such as scan, tiles, text or batch_extract_images", any_id);
  std::optional<std::string> book_id;
  in.field({"bookId", "book_id", true}, book_id, "The book. Only a scan needs none", up_to(200));
  job.book_id = book_id.value_or("");
  in.field({"pageIds", "page_ids", true}, job.page_ids, "Only these of its pages", {1});
  in.field("model", job.model, about_model, up_to(200));
}

void describe(Inputs& in, services::NewDetection& detection) {
  in.body("NewDetection");
  in.required_field("bookId", detection.book_id, "The book", any_id);
  in.field("model", detection.model, about_model, up_to(200));
  in.field("limit", detection.limit, "At most so many pages, first those not yet looked at", {1});
}

}  // namespace platen::server
