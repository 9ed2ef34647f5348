#include "iiif/presentation/rights.hpp"

#include <catch2/catch.hpp>

namespace platen::iiif {

TEST_CASE("any page of a licence stands for its URI") {
  for (const char* address : {"http://creativecommons.org/licenses/by/4.0/",
                              "https://creativecommons.org/licenses/by/4.0",
                              "https://creativecommons.org/licenses/by/4.0/deed.en",
                              "https://www.creativecommons.org/licenses/BY/4.0/legalcode.de#s1",
                              "creativecommons.org/licenses/by/4.0/?ref=chooser-v1"})
    CHECK(rights_uri(address) == "http://creativecommons.org/licenses/by/4.0/");
  CHECK(rights_uri("https://creativecommons.org/licenses/by-sa/3.0/de/deed.de") ==
        "http://creativecommons.org/licenses/by-sa/3.0/de/");
  CHECK(rights_uri("https://rightsstatements.org/page/InC-EDU/1.0/?language=en") ==
        "http://rightsstatements.org/vocab/InC-EDU/1.0/");
}

TEST_CASE("other statements of rights have no URI") {
  for (const char* text : {"", "Public domain", "https://creativecommons.org/licenses/",
                           "https://example.org/creativecommons.org/licenses/by/4.0/",
                           "http://creativecommons.org/licenses/by/4.0/ except the plates"})
    CHECK(rights_uri(text).empty());
}

}  // namespace platen::iiif
