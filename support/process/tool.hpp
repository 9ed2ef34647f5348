#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"
#include "support/io/file.hpp"

namespace platen {

struct ToolLimits {
  std::int64_t processor_seconds;
  std::uint64_t memory_bytes;
};

/// How a program that `run_tool` ran has ended.
struct ToolOutcome {
  std::string failure;    ///< The signal or exit code in words; empty on success.
  std::string complaint;  ///< The first line of its standard error.

  /// Fault::system if the tool was killed from outside. Otherwise its input is to blame, and this
  /// is Fault::damaged_file.
  [[nodiscard]] Fault fault() const;
};

/// A name under which a tool can open its input, and seek in it.
constexpr const char* tool_input = "/proc/self/fd/0";

/// Runs a program on a file, without a shell, and gives `take` the output as it comes. Calls
/// Lane::checkpoint while it waits. Throws Fault::system if the program cannot be started.
ToolOutcome run_tool(const std::string& program, std::vector<std::string> arguments,
                     const StampedSource& input, ToolLimits limits,
                     const std::function<void(std::string_view)>& take);

}  // namespace platen
