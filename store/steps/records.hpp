#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

// What books, pages and jobs store about the steps of the indexer.
namespace platen::store {

/// The stored number of a step. The indexer's list of steps gives each its name and its work; the
/// catalogue keeps tasks, progress and results for any number alike.
enum class StepId : std::uint8_t {};

/// The numbers below this one stand for the jobs that have no tasks.
constexpr StepId first_step{2};

// The catalogue has records and changes of its own for the results of these steps, and so must know
// their numbers. No further step belongs here.
constexpr StepId tiles_step{2};
constexpr StepId text_step{3};
constexpr StepId illustrations_step{4};
constexpr StepId vision_step{5};
constexpr StepId articles_step{6};

/// Whether the step is one of those above. The results of all others are in store/jobs/.
constexpr bool has_own_records(StepId step) {
  return step <= articles_step;
}

/// The step's rank in the queue. It is part of stored keys, and so never changes. A model over HTTP
/// is asked only when somebody waits for it; then come the quick steps, and later ones by number.
constexpr std::uint8_t turn_of(StepId step) {
  constexpr std::array first{vision_step, tiles_step, illustrations_step, text_step};
  const auto* found = std::ranges::find(first, step);
  return found == first.end() ? static_cast<std::uint8_t>(step)
                              : static_cast<std::uint8_t>(found - first.begin());
}

// A record holds a value for each step in a list, at the step's number less `first_step`. The list
// has this length at first, and grows when a later step is written.
constexpr std::size_t least_step_values = 4;

template <class Value>
Value value_for(const std::vector<Value>& values, StepId step) {
  const auto index = static_cast<std::size_t>(step) - static_cast<std::size_t>(first_step);
  return index < values.size() ? values[index] : Value{};
}

/// Throws std::out_of_range for a number that is no step's.
template <class Value>
Value& value_for(std::vector<Value>& values, StepId step) {
  const auto index = static_cast<std::size_t>(step) - static_cast<std::size_t>(first_step);
  if (step >= first_step && index >= values.size()) values.resize(index + 1);
  return values.at(index);
}

/// The step whose value stands at this index.
constexpr StepId step_at(std::size_t index) {
  return static_cast<StepId>(index + static_cast<std::size_t>(first_step));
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

constexpr std::string_view word_for(Progress progress) {
  if (progress == Progress::pending) return "pending";
  return progress == Progress::done ? "done" : "failed";
}

}  // namespace platen::store
