#pragma once

#include <cstdint>
#include <string>

#include "support/error.hpp"

namespace platen::sheet_limits {

constexpr std::int64_t rows = 500'000;
constexpr std::size_t columns = 1000;
constexpr std::size_t cell_bytes = 100'000;
/// For a CSV file, and for the memory that a table's cells take.
constexpr std::uint64_t text_bytes = 250'000'000;
/// For each part of a workbook.
constexpr std::uint64_t unpacked_bytes = 1'000'000'000;

/// Adds the memory that a cell takes to `total`. Throws Fault::damaged_file past the limit.
inline void count_cell(const std::string& cell, std::uint64_t& total) {
  total += sizeof(std::string) + cell.size();
  if (total > text_bytes) {
    fail(Fault::damaged_file, "its cells take more than {} MB: split it into several",
         text_bytes / 1'000'000);
  }
}

}  // namespace platen::sheet_limits
