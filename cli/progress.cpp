#include "cli/progress.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <map>
#include <utility>

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

constexpr double rate_window_seconds = 60;

std::string duration_text(double seconds) {
  const std::int64_t whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

std::int64_t terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressDisplay::ProgressDisplay(std::string at_first)
    : at_first_(std::move(at_first)), is_terminal_(isatty(STDOUT_FILENO) != 0) {}

double ProgressDisplay::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::string ProgressDisplay::elapsed() const {
  return seconds() < 10 ? fmt::format("{:.1f} s", seconds()) : duration_text(seconds());
}

std::string ProgressDisplay::figures(std::int64_t done, std::int64_t total) {
  recent_.push_back({seconds(), done});
  while (recent_.back().seconds - recent_.front().seconds > rate_window_seconds)
    recent_.pop_front();
  std::string text = fmt::format("{}: {} of {}", step_, done, counted(total, "page"));
  if (done == recent_.front().done) return text;
  const double rate = static_cast<double>(done - recent_.front().done) /
                      (recent_.back().seconds - recent_.front().seconds);
  return fmt::format("{}, {:.1f} pages/s, {} left", text, rate,
                     duration_text(static_cast<double>(total - done) / rate));
}

void ProgressDisplay::show(std::string_view step, std::int64_t done, std::int64_t total) {
  if (std::exchange(step_, step) != step) {
    recent_.clear();
    last_line_done_ = 0;
  }
  std::string line = total == 0 ? at_first_ : figures(done, total);
  if (!is_terminal_) {
    if (total == 0 || (seconds() < next_line_ && (done < total || done == last_line_done_))) return;
    // Ever rarer, so that a run of days leaves a log that can be read.
    next_line_ = seconds() + std::clamp(seconds() / 10, 2.0, 300.0);
    last_line_done_ = done;
    std::cout << line << '\n' << std::flush;
    return;
  }
  constexpr std::int64_t room_for_figures = 64;
  const std::int64_t width = terminal_width() - 1;
  const std::int64_t bar = std::min<std::int64_t>(width - room_for_figures, 40);
  if (total > 0 && bar >= 10) {
    const std::int64_t filled = bar * done / total;
    line = fmt::format("[{}{}] {}", std::string(filled, '#'), std::string(bar - filled, '-'), line);
  }
  std::cout << '\r' << line.substr(0, width) << "\x1b[K" << std::flush;
  is_showing_ = true;
}

void ProgressDisplay::clear() {
  if (is_showing_) std::cout << "\r\x1b[K" << std::flush;
  is_showing_ = false;
}

void print_problems(const std::vector<store::Problem>& problems, std::string_view where_the_rest) {
  constexpr std::int64_t most_alike = 20;
  std::map<std::string_view, std::int64_t> totals;
  for (const store::Problem& problem : problems) ++totals[problem.cause];
  std::map<std::string_view, std::int64_t> shown;
  for (const auto& [source, cause] : problems) {
    if (++shown[cause] > most_alike) continue;
    const std::int64_t rest = shown[cause] == most_alike ? totals[cause] - most_alike : 0;
    std::cout << "  " << printable(source.empty() ? "the library" : source)
              << (rest > 0 ? fmt::format(", and {} more{}", rest, where_the_rest) : "") << ": "
              << printable(cause) << '\n';
  }
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string size_text(std::uint64_t bytes) {
  if (bytes < (1 << 20)) return fmt::format("{} KB", (bytes + 1023) >> 10);
  const double mb = static_cast<double>(bytes) / (1 << 20);
  return mb < 1024 ? fmt::format("{:.1f} MB", mb) : fmt::format("{:.1f} GB", mb / 1024);
}

}  // namespace platen::cli
