#include "store/database/revision.hpp"

#include "support/error.hpp"

namespace platen::store {

void require_revision(std::uint64_t seen, std::uint64_t current, std::string_view subject) {
  if (seen == 0 || seen == current) return;
  fail(Fault::stale, "{} has been changed meanwhile: it is at revision {}, not {}.", subject,
       current, seen);
}

void fail_as_outdated() {
  fail(Fault::stale, "Others keep changing the same records: try again.");
}

void require_unchanged(std::uint64_t seen, std::uint64_t current) {
  if (seen != current) fail_as_outdated();
}

}  // namespace platen::store
