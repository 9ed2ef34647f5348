#pragma once

#include <cstdint>
#include <string_view>

namespace platen::store {

/// Refuses an edit that a person has made to an outdated view. Throws Fault::stale, naming
/// `subject`, unless `seen` is 0 or equals `current`.
void require_revision(std::uint64_t seen, std::uint64_t current, std::string_view subject);

/// These two functions refuse an outcome that was decided from records which have changed since.
/// They throw Fault::stale, and Catalogue::apply then decides again.
[[noreturn]] void fail_as_outdated();
void require_unchanged(std::uint64_t seen, std::uint64_t current);

/// The outcome that Catalogue::apply has decided for a change. Throws Fault::stale if there is
/// none.
const auto& outcome_of(const auto& change) {
  if (!change.outcome) fail_as_outdated();
  return *change.outcome;
}

}  // namespace platen::store
