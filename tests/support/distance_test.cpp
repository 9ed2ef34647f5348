#include "support/text/distance.hpp"

#include <numeric>
#include <random>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

namespace platen {
namespace {

std::int64_t by_the_whole_table(const std::u32string& a, const std::u32string& b) {
  std::vector<std::int64_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char32_t letter : a) {
    std::int64_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j)
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

TEST_CASE("the edit distance is that of the whole table") {
  std::mt19937 dice(GENERATE(1, 2, 3));
  const auto text = [&] {
    std::u32string letters(dice() % 14, U'a');
    for (char32_t& letter : letters) letter += static_cast<char32_t>(dice() % 3);
    return letters;
  };
  for (int round = 0; round < 2000; ++round) {
    const std::u32string a = text();
    const std::u32string b = text();
    REQUIRE(edit_distance(a, b) == by_the_whole_table(a, b));
  }
}

}  // namespace
}  // namespace platen
