#pragma once

#include <optional>
#include <string>

#include "indexer/context.hpp"
#include "indexer/worker/worker.hpp"

namespace platen::indexer {

/// One step for one page, with all that is needed to do it and to word its result. It needs no
/// catalogue, so it can be done on any machine.
struct Assignment {
  store::Task task;
  std::string source;  ///< The page's, for the log.
  Order order;
  Moment timeout = 0;
  int most_attempts = 1;
  std::int64_t most_tile_bytes = 0;
  std::string model;
  std::string detector;
  std::string refusal;  ///< Why it fails without being tried.
  // Where it is to be done.
  std::string library;
  bool follow_outside_links = false;
  std::string bucket;
};

/// `detector` is the version of the built-in one. It starts the job if that is still to be done.
/// Nothing if the task is no longer queued.
std::optional<Assignment> assign(const Context& context, const store::Job& job, store::TaskKey key,
                                 const std::string& detector);

struct Verdict {
  store::Change change;
  bool has_ended = true;  ///< If not, the task stays in the queue for another attempt.
};

/// Throws what is no fault of the task: Fault::disk_full, and for files that are away or changing.
Verdict carry_out(const Assignment& assignment, Worker& worker);

}  // namespace platen::indexer
