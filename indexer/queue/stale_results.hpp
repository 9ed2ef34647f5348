#pragma once

#include <span>
#include <string>

#include "indexer/queue/active_steps.hpp"

// Putting a book's missing and stale results on the queue.
namespace platen::indexer {

/// Work that has ended without a result, and is to be queued again all the same.
struct Retries {
  bool failed = false;  ///< But not pages whose master is damaged.
  bool cancelled = false;
};

/// For every automatic step. It compares the pack's files with the catalogue too.
void queue_stale_results(const Context& context, const ActiveSteps& steps,
                         const std::string& book_id, Retries retries);

/// Only for the steps that read other steps' results or the pack. Call it when those have changed.
void queue_dependent_steps(const Context& context, const ActiveSteps& steps,
                           const std::string& book_id);

}  // namespace platen::indexer
