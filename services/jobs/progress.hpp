#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "services/context.hpp"

// How far the indexer has come, step by step. These are only counts, which anybody may see.
namespace platen::services {

struct StepProgress {
  store::StepId id{};
  std::string_view name;
  std::int64_t done = 0;
  std::int64_t failed = 0;
  std::optional<std::int64_t> found;  ///< Such as illustrations, if the step counts anything.
};

/// For each step that every page goes through, in the order in which they are done.
std::vector<StepProgress> progress_by_step(const store::Tally& tally);

struct IndexerLoad {
  struct Queue {
    std::string_view step;
    std::int64_t tasks = 0;
  };

  store::Tally tally;         ///< Of the library.
  std::vector<Queue> queues;  ///< For each step that works on pages.
  std::int64_t books = 0;     ///< Packs to be sealed, and books for which a step is due.
  bool is_held_up = false;
};

IndexerLoad indexer_load(const Context& context);

struct ClusterStatus {
  std::uint64_t position = 0;  ///< The number of the last change that this node has applied.
  bool is_following = false;
  bool is_scanning = false;
};

/// Nothing on a single machine.
std::optional<ClusterStatus> cluster_status(const Context& context);

}  // namespace platen::services
