#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/listing.hpp"
#include "services/permitted.hpp"

// The indexer's jobs. Anybody may look at them, and an administrator may make and change them.
namespace platen::services {

struct JobDetails {
  store::Job job;
  std::string type;
  std::string model;                ///< Empty unless its type takes one.
  std::string book_id;              ///< Empty without a book, or for one that was refused whole.
  std::optional<std::string> path;  ///< Of its book.
  std::vector<store::Problem> errors;
};

struct JobFilter : ListRequest<std::int64_t> {
  std::optional<store::JobStatus> status;
};

/// The latest first, each with its first ten errors.
Listing<JobDetails, std::int64_t> list_jobs(const Context& context, const Principal& principal,
                                            const JobFilter& filter);

/// Throws Fault::not_found.
JobDetails job_details(const Context& context, const Principal& principal, std::uint64_t id);

struct NewJob {
  std::string type;     ///< "scan", or the job type of a step that works on pages.
  std::string book_id;  ///< A scan needs none.
  std::optional<std::vector<std::string>> page_ids;  ///< Without them, all of the book's pages.
  std::optional<std::string> model;
};

/// Throws Fault::bad_request, or Fault::not_found for a book or a page.
JobDetails add_job(const Context& context, const Principal& principal, const NewJob& job);

struct NewDetection {
  std::string book_id;
  std::optional<std::string> model;  ///< Without one, the built-in detector.
  /// At most so many pages, first those that this model has not seen. Asking again then goes on
  /// through the book.
  std::optional<std::int64_t> limit;
};

/// Queues the search for a book's illustrations. Throws as `add_job`.
JobDetails detect_illustrations(const Context& context, const Principal& principal,
                                const NewDetection& detection);

// Both throw Fault::conflict if the job has no task that they would change.
JobDetails cancel_job(const Context& context, const Principal& principal, std::uint64_t id);
JobDetails retry_job(const Context& context, const Principal& principal, std::uint64_t id);

}  // namespace platen::services
