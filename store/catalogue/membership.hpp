#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/error.hpp"

// What the catalogue of a cluster's node keeps beside the records.
namespace platen::store {

/// Which cluster a catalogue belongs to, and how far it has followed that cluster's stream.
struct Membership {
  std::string cluster;         ///< The cluster's id; empty for a catalogue that stands alone.
  std::uint64_t position = 0;  ///< The number of the last change that has been applied.
  /// A hash of the last change, to tell it from another change with the same number.
  std::string mark;
  int format = 1;  ///< The newest format among the changes that have been applied.
};

/// The result of one change in a cluster's stream. A receipt is kept for a while, since the process
/// that applies a change need not be the process that waits for it.
struct ChangeResult {
  /// The number of what the change made, such as the id of a job, or 0.
  std::uint64_t outcome = 0;
  /// Set if the change was refused. `cause` is then the error's message.
  std::optional<Fault> refusal;
  std::string cause;
  std::vector<std::string> books;  ///< The ids of the books that the change altered.
  /// Set if the change was a person's edit: the ids of the pages that it altered. The text of the
  /// books' other pages is then unchanged.
  std::optional<std::vector<std::string>> edited_pages;
};

}  // namespace platen::store
