#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

namespace platen::indexer {

/// Gathers what is wrong in a table's rows. A mistake that every row repeats is not listed in full.
class RowComplaints {
 public:
  void add(std::int64_t row, std::string_view text) {
    if (++count_ <= most_listed) listed_.push_back(fmt::format("row {}: {}", row, text));
  }

  std::vector<std::string> take() {
    if (count_ > most_listed)
      listed_.push_back(fmt::format("{} more mistakes are not listed", count_ - most_listed));
    return std::move(listed_);
  }

 private:
  static constexpr std::int64_t most_listed = 100;

  std::vector<std::string> listed_;
  std::int64_t count_ = 0;
};

}  // namespace platen::indexer
