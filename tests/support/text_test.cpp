#include <vector>

#include <catch2/catch.hpp>

#include "support/hash.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen {

TEST_CASE("natural order") {
  const std::vector<std::string> names{"02.tif",
                                       "2.tif",
                                       "2-verso.tif",
                                       "10.tif",
                                       "99999999999999999999998",
                                       "99999999999999999999999",
                                       "A1",
                                       "a1",
                                       "a2",
                                       "B",
                                       "b1"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t j = 0; j < names.size(); ++j)
      CHECK(natural_less(names[i], names[j]) == (i < j));
  }
}

TEST_CASE("percent-encoding carries every byte") {
  std::string all;
  for (int byte = 0; byte < 256; ++byte) all += static_cast<char>(byte);
  CHECK(percent_decode(percent_encode(all)) == all);
  CHECK(percent_encode("a b/+~") == "a%20b%2F%2B~");
  for (const char* broken : {"%", "%2", "%g0", "%-1", "%+1"}) CHECK_FALSE(percent_decode(broken));
}

TEST_CASE("control characters cannot break a line of the log") {
  CHECK(printable("a\nb\x1b") == "a\\x0ab\\x1b");
}

TEST_CASE("SHA-256") {
  CHECK(sha256_hex("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace platen
