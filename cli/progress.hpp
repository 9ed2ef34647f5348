#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "services/progress.hpp"
#include "store/books/records.hpp"

namespace platen::cli {

/// Pages done, their rate and the time left: a bar on a terminal, and otherwise a line now and
/// then.
class ProgressDisplay {
 public:
  /// `at_first` stands there until there are pages to count.
  explicit ProgressDisplay(std::string at_first = "");
  ~ProgressDisplay() { clear(); }
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  void show(std::string_view step, std::int64_t done, std::int64_t total);
  /// `show` for one step, to give to a service.
  services::ShowProgress of(std::string_view step) {
    return std::bind_front(&ProgressDisplay::show, this, step);
  }
  /// Takes the bar off the screen.
  void clear();
  [[nodiscard]] std::string elapsed() const;

 private:
  struct Sample {
    double seconds;
    std::int64_t done;
  };

  [[nodiscard]] double seconds() const;
  std::string figures(std::int64_t done, std::int64_t total);

  std::string at_first_;
  bool is_terminal_;
  bool is_showing_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_line_ = 0;
  std::int64_t last_line_done_ = 0;
  std::string step_;
  std::deque<Sample> recent_;
};

/// A cause that many share, such as a missing language, is cut short.
void print_problems(const std::vector<store::Problem>& problems,
                    std::string_view where_the_rest = "");

/// "1 page", "2 pages".
std::string counted(std::int64_t count, std::string_view noun);
/// "730 KB", "12.4 MB".
std::string size_text(std::uint64_t bytes);

}  // namespace platen::cli
