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
  std::string cluster;         ///< Its id; empty for a catalogue that stands alone.
  std::uint64_t position = 0;  ///< The number of the last change that has been applied.
  std::string mark;            ///< Tells that change from another with the same number.
  int format = 1;              ///< The newest format among the changes that have been applied.
};

/// What came of a change. It is kept for a while, since the process that applies a change need not
/// be the one that waits for it.
struct Receipt {
  std::uint64_t outcome = 0;
  std::optional<Fault> refusal;
  std::string cause;
  std::vector<std::string> books;  ///< The ids of those that it has altered.
  /// The ids of the pages that it has altered, if it was a person's edit. The rest of those books'
  /// text is then as it was.
  std::optional<std::vector<std::string>> edited_pages;
};

}  // namespace platen::store
