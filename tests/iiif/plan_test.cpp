#include <catch2/catch.hpp>

#include "tests/iiif/requests.hpp"

namespace platen::iiif {
namespace {

Rect region_of(const std::string& region, Size image = {300, 200}) {
  return plan_of(Version::v3, region + "/max/0/default.jpg", image).region;
}

Size size_of(const std::string& size, Size image = {300, 200}, const Policy& policy = {}) {
  return plan_of(Version::v3, "full/" + size + "/0/default.png", image, policy).size;
}

}  // namespace

TEST_CASE("regions") {
  CHECK(region_of("square") == Rect{50, 0, 200, 200});
  CHECK(region_of("pct:41.6,7.5,40,70") == Rect{125, 15, 120, 140});
  CHECK(region_of("125,15,200,200") == Rect{125, 15, 175, 185});
  CHECK(region_of("pct:41.6,7.5,66.6,100") == Rect{125, 15, 175, 185});
  CHECK(region_of("299,199,99999999999999999999,5") == Rect{299, 199, 1, 1});
  CHECK(region_of("pct:99.99,0,0.0000000000001,100") == Rect{299, 0, 1, 200});
  CHECK_THROWS_WITH(region_of("0,200,5,5"), Catch::Contains("outside"));
  CHECK_THROWS_WITH(region_of("pct:100,0,5,5"), Catch::Contains("outside"));
}

TEST_CASE("sizes") {
  CHECK(size_of("150,") == Size{150, 100});
  CHECK(size_of(",150") == Size{225, 150});
  CHECK(size_of("pct:12.5") == Size{38, 25});
  CHECK(size_of("225,100") == Size{225, 100});
  CHECK(size_of("!225,100") == Size{150, 100});
  CHECK(size_of("!300,9000") == Size{300, 200});
  CHECK(size_of("^!360,360") == Size{360, 240});
  CHECK(size_of("^pct:120") == Size{360, 240});
  CHECK(size_of("10,", {5000, 3}) == Size{10, 1});
  CHECK(size_of("pct:0.001") == Size{1, 1});
}

TEST_CASE("only ^ enlarges in 3.0, and all but max in 2.1") {
  for (const std::string size : {"301,", ",201", "301,10", "pct:100.1", "!301,201"}) {
    CHECK_THROWS_WITH(size_of(size), Catch::Contains("^"));
    CHECK(plan_of(Version::v2, "full/" + size + "/0/default.png", {300, 200}).size ==
          size_of("^" + size));
  }
  CHECK(plan_of(Version::v2, "full/max/0/default.png", {300, 200}).size == Size{300, 200});
}

TEST_CASE("max shrinks to the limits, and ^max grows to them") {
  CHECK(size_of("max", {12'500, 8'000}) == Size{12'500, 8'000});
  CHECK(size_of("max", {70'000, 70'000}) == Size{11'313, 11'313});
  CHECK(size_of("^max", {300, 200}, {.max_width = 600, .max_height = 600}) == Size{600, 400});
  CHECK(size_of("^max", {300, 200}, {.max_area = 540'000}) == Size{900, 600});
  CHECK(plan_of(Version::v3, "full/max/0/default.webp", {32'766, 100}).size == Size{16'383, 50});
  // 65536 squared is 0 in 32 bits.
  CHECK_THROWS_WITH(size_of("65536,65536", {70'000, 70'000}), Catch::Contains("limit"));
  CHECK_THROWS_WITH(size_of("^2147483648,", {1, 4'000'000}), Catch::Contains("limit"));
  CHECK_THROWS_WITH(size_of("^pct:2147483648", {4'000'000, 25'000}), Catch::Contains("limit"));
}

TEST_CASE("a listed edge tile keeps its height, and its near misses keep their proportions") {
  const auto size = [](const std::string& path) {
    return plan_of(Version::v2, path + "/0/default.jpg", {2081, 3236}).size;
  };
  CHECK(size("2048,0,33,1024/17,") == Size{17, 512});
  CHECK(size("2048,0,33,1024/16,") == Size{16, 496});
  CHECK(size("2048,1,33,1024/17,") == Size{17, 528});
}

}  // namespace platen::iiif
