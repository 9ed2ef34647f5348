#include "support/text/find.hpp"

#include <random>

#include <catch2/catch.hpp>

namespace platen {
namespace {

TEST_CASE("a short text contains just what find finds") {
  std::minstd_rand random(Catch::rngSeed() + 1);
  const auto some_letters = [&](std::size_t most) {
    std::string text(random() % most, ' ');
    for (char& c : text) c = std::string_view(" ab\xC3").at(random() % 4);
    return text;
  };
  for (int round = 0; round < 20'000; ++round) {
    const std::string text = some_letters(70);
    const std::string needle = some_letters(7);
    REQUIRE(short_text_contains(text, needle) == (text.find(needle) != std::string::npos));
  }
}

}  // namespace
}  // namespace platen
