#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// What books, pages and jobs store about the steps of the indexer.
namespace platen::store {

/// `illustrations` are found by the built-in detector, and `vision` asks a model over HTTP.
enum class JobType { scan = 0, read = 1, tiles = 2, text = 3, illustrations = 4, vision = 5 };

/// Those that every page goes through, in the order in which they are done: the quick ones first.
inline constexpr std::array usual_steps{JobType::tiles, JobType::illustrations, JobType::text};

/// Whether its jobs are made of one task for each page.
constexpr bool is_step(JobType type) {
  return type != JobType::scan && type != JobType::read;
}

template <class Value>
using ByStep = std::array<Value, 4>;

constexpr std::size_t place_of(JobType step) {
  return static_cast<std::size_t>(step) - static_cast<std::size_t>(JobType::tiles);
}

struct TaskKey {
  std::uint64_t job = 0;  ///< 0 for no task.
  std::uint32_t number = 0;

  bool operator==(const TaskKey&) const = default;
};

enum class Progress {
  pending = 0,
  done = 1,
  failed = 2,   ///< A crash or a timeout, which may not happen again.
  damaged = 3,  ///< The master is at fault.
};

/// How far one step has come with a page.
struct Work {
  Progress progress = Progress::pending;
  TaskKey task;  ///< There is at most one.

  bool operator==(const Work&) const = default;
};

constexpr std::array<std::string_view, 6> job_types{"scan", "read",          "tiles",
                                                    "text", "illustrations", "vision"};

constexpr std::string_view word_for(JobType type) {
  return job_types.at(static_cast<std::size_t>(type));
}

constexpr std::string_view word_for(Progress progress) {
  if (progress == Progress::pending) return "pending";
  return progress == Progress::done ? "done" : "failed";
}

}  // namespace platen::store
