#pragma once

#include <string>
#include <vector>

#include "indexer/queue/active_steps.hpp"

// Sealing a pack writes its manifest. It ends a round of work on a book, and begins the next for
// the steps that read the pack.
namespace platen::indexer {

/// Seals the book's pack if its manifest is out of date and no job is under way. Returns why it
/// could not; empty if it could, or need not. Throws Fault::disk_full.
std::string seal_if_idle(const Context& context, const ActiveSteps& steps,
                         const std::string& book_id);

/// `seal_if_idle` for every book.
std::vector<store::Problem> seal_idle_packs(const Context& context, const ActiveSteps& steps);

}  // namespace platen::indexer
