#pragma once

#include <functional>
#include <string>
#include <vector>

#include "services/context.hpp"

// Indexing a library once, to the end, as `platen index` does.
namespace platen::services {

/// The names of the steps that a run can be limited to.
std::vector<std::string_view> step_names();

/// Throws Fault::bad_setting if a step is unknown, or if the settings are a cluster's. Call it
/// before opening the workspace, so that a mistake makes no state folder.
void check_index_run(const Settings& settings, const std::vector<std::string>& steps);

struct IndexReport {
  // Of this run:
  std::int64_t pages_done = 0;
  std::int64_t pages_left = 0;  ///< Whose files are away or changing.
  std::int64_t pages_withdrawn = 0;
  // Of the library:
  std::int64_t books = 0;
  std::int64_t articles = 0;
  store::Tally tally;
  bool has_reached_tile_cap = false;
  std::vector<store::Problem> problems;  ///< Also those of earlier runs that still stand.
};

using ShowStep = std::function<void(std::string_view step, std::int64_t done, std::int64_t total)>;

/// Scans the library and runs the named steps, or without names all. `show` is called a few times a
/// second. Throws if the work is held up, as by a full disk.
IndexReport index_library(const Context& context, const Principal& principal,
                          const std::vector<std::string>& steps, const ShowStep& show);

}  // namespace platen::services
