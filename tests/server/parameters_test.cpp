#include "server/http/parameters.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace platen::server {

TEST_CASE("a parameter is decoded, whatever else its query holds") {
  const std::vector<std::pair<std::string, std::optional<std::string>>> rows{
      {"q=a+b%20c%2B", "a b c+"},
      {"q=Größe", "Größe"},
      {"q=%c3%B6", "ö"},
      {"q=[a]{b}|\"^`<>\\#;?/", "[a]{b}|\"^`<>\\#;?/"},
      {"q=%2541", "%41"},
      {"q=%00%ff", std::string("\0\xff", 2)},
      {"q=a=b", "a=b"},
      {"q=one&q=two", "one"},
      {"other=100%&a[]=%zz&q=x", "x"},
      {"&&=&q=x&", "x"},
      {"q", ""},
      {"q=", ""},
      {"q&q=x", ""},
      {"", std::nullopt},
      {"qq=1&Q=2&a=q", std::nullopt},
      {"%71=q", std::nullopt}};
  for (const auto& [query, value] : rows) {
    INFO(query);
    CHECK(parameter_in(query, "q") == value);
  }
}

TEST_CASE("every byte but the three with a meaning stands for itself in a parameter") {
  for (int byte = 0; byte < 256; ++byte) {
    const std::string value{'a', static_cast<char>(byte), 'z'};
    if (value.find_first_of("&%+") != std::string::npos) continue;
    INFO(byte);
    CHECK(parameter_in(fmt::format("first={0}&q={0}", value), "q") == value);
  }
}

TEST_CASE("a stray per cent sign in the wanted parameter is refused by its name") {
  for (const char* query :
       {"q=%", "q=100%", "q=%4", "q=%4&x=1", "q=%zz", "q=%4g", "q=%+1", "q=a%%41"}) {
    INFO(query);
    CHECK_THROWS_WITH(parameter_in(query, "q"), Catch::StartsWith("The parameter q has a %"));
  }
}

}  // namespace platen::server
