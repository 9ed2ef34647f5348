#pragma once

#include <span>
#include <string>
#include <vector>

#include "indexer/step/step.hpp"

// The steps that this program has. Whatever schedules, counts or shows background work reads them
// from here.
namespace platen::indexer {

using Steps = std::vector<const Step*>;

/// In the order of their ids. Each comes after those that it needs.
const Steps& all_steps();

/// The steps on pages, in the order in which the queue does them.
Steps page_steps();
/// Those of `page_steps` that every page goes through, unless the settings turn them off.
Steps automatic_page_steps();
Steps book_steps();

/// Null if this release has no such step.
const Step* find_step(store::StepId id);

/// The names that `--steps` takes.
std::vector<std::string_view> step_names();
/// These steps, their variants and all that they need; every step if there are no names. Throws
/// Fault::bad_setting for an unknown name.
Steps steps_named(std::span<const std::string> names);

/// How many runs of steps on books are queued, but for steps that are turned off.
std::size_t due_book_count(const Settings& settings, const store::Snapshot& now);

/// Returns the list. Throws std::logic_error if it could never work: ids that do not rise, a name
/// that is used twice, or a need that is not met by an earlier step of the right scope.
Steps checked_list(Steps steps);

}  // namespace platen::indexer
