#include <catch2/catch.hpp>

#include "iiif/image/service_path.hpp"

namespace platen::iiif {

using Catch::Contains;

TEST_CASE("a malformed parameter is refused by name") {
  for (const char* text :
       {"", "Full", "1,2,3", "1,2,3,4,5", "-1,0,5,5", "+1,0,5,5", "1.5,0,5,5", "0,0,5,0",
        "pct:0,0,0,5", "pct:1e1,0,5,5", "pct:nan,0,5,5", "0, 0,5,5"}) {
    CHECK_THROWS_WITH(parse_image_request(Version::v3, text, "max", "0", "default.jpg"),
                      Contains("region"));
  }
  for (const char* text : {"", ",", "5", "0,", ",0", "5,0", "!5,", "!,5", "5,5,5", "1.5,", "pct:0",
                           "pct:-1", "pct:.", "^^5,", "!^5,5", "full", "5,x", "x,5"}) {
    CHECK_THROWS_WITH(parse_image_request(Version::v3, "full", text, "0", "default.jpg"),
                      Contains("size"));
  }
  for (const char* text :
       {"", "!", "!!0", "-90", "360.001", "9e1", "inf", "1.2.3", "99999999999999999999"}) {
    CHECK_THROWS_WITH(parse_image_request(Version::v3, "full", "max", text, "default.jpg"),
                      Contains("rotation"));
  }
  CHECK_THROWS_WITH(parse_image_request(Version::v2, "full", "^max", "0", "default.jpg"),
                    Contains("3.0"));
}

TEST_CASE("decimals are exact and print without trailing zeros") {
  const auto degrees = [](const char* text) {
    return parse_image_request(Version::v3, "full", "max", text, "default.jpg")
        .rotation.degrees.text();
  };
  CHECK(degrees("22.50") == "22.5");
  CHECK(degrees(".5") == "0.5");
  CHECK(degrees("100.0") == "100");
  CHECK(degrees("360") == "0");
  CHECK(degrees("33.333333333333336") == "33.333333333");
}

TEST_CASE("a path is split before it is decoded") {
  const ServicePath path =
      parse_service_path(Version::v3, "a%2Fb+c%2525/full/%5E5%2C/%210/gray.png");
  CHECK(path.id == "a/b+c%25");
  CHECK(path.request.size.may_upscale);
  CHECK(path.request.rotation.mirrored);
  CHECK(parse_service_path(Version::v3, "a/").kind == ServicePath::Kind::base);
  CHECK(parse_service_path(Version::v3, "info.json").kind == ServicePath::Kind::base);
  CHECK_THROWS_WITH(parse_service_path(Version::v3, "a/b/info.json"), Contains("%2F"));
}

}  // namespace platen::iiif
