#pragma once

#include <array>
#include <atomic>
#include <map>
#include <string>

#include "server/http/message.hpp"

namespace platen::server {

/// Writes Prometheus's text format. Labels are the program's own words, so none needs escaping.
class Exposition {
 public:
  /// Starts the metric platen_NAME.
  void family(std::string_view name, std::string_view type, std::string_view help);
  /// `labels` is such as `lane="tiles"`.
  void sample(std::string_view labels, double value, std::string_view ending = "");

  std::string take() { return std::move(text_); }

 private:
  std::string name_;
  std::string text_;
};

/// Counts and times the requests of each kind. Thread-safe, and takes no lock.
class Metrics {
 public:
  /// Any other kind counts as "other".
  explicit Metrics(const std::vector<std::string_view>& kinds);

  void count(std::string_view kind, const ExchangeOutcome& outcome);
  void write(Exposition& out) const;

 private:
  static constexpr std::array bounds{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1,
                                     0.25,  0.5,    1.0,   2.5,  5.0,   10.0, 30.0};
  using Count = std::atomic<std::uint64_t>;
  struct Counts {
    std::array<Count, 600> by_status{};
    std::array<Count, bounds.size() + 1> by_time{};
    Count microseconds = 0;
    Count bytes = 0;
  };

  std::map<std::string_view, Counts> kinds_;
};

}  // namespace platen::server
