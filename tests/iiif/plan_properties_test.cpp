// Rules that hold for every image and request, tried on seeded random ones.

#include <random>
#include <vector>

#include <catch2/catch.hpp>

#include "iiif/image/source_window.hpp"
#include "iiif/image/tiling.hpp"
#include "support/error.hpp"
#include "tests/iiif/requests.hpp"

namespace platen::iiif {
namespace {

class Dice {
 public:
  Pixels between(Pixels least, Pixels most) {
    return least + static_cast<Pixels>(engine_() % (most - least + 1));
  }
  /// As often tiny as huge.
  Pixels side(Pixels most_bits = 17) { return between(1, Pixels{1} << between(0, most_bits)); }
  Size image() { return {side(), side()}; }

  Policy policy() {
    const Pixels width = between(0, 1) * between(512, 9000);
    return {.max_area = between(300'000, 200'000'000), .max_width = width, .max_height = width};
  }

  std::string region(Size image) {
    switch (between(0, 3)) {
      case 0: return "full";
      case 1: return "square";
      case 2:
        return fmt::format("pct:{}.{},{},{}.{},{}", between(0, 99), between(0, 999), between(0, 99),
                           between(0, 110), between(1, 99), between(1, 110));
      default:
        return fmt::format("{},{},{},{}", between(0, image.width - 1), between(0, image.height - 1),
                           side(), side());
    }
  }

  std::string size(Version version) {
    const std::vector<std::string> forms{"max",
                                         fmt::format("{},", side(13)),
                                         fmt::format(",{}", side(13)),
                                         fmt::format("{},{}", side(13), side(13)),
                                         fmt::format("!{},{}", side(13), side(13)),
                                         fmt::format("pct:{}.5", between(0, 130))};
    return (version == Version::v3 && between(0, 1) == 1 ? "^" : "") + forms[between(0, 5)];
  }

  /// Rounded up, as in JPEG 2000, or down, as in TIFF.
  std::vector<Level> levels(Size image) {
    const bool round_up = between(0, 1) == 1;
    std::vector<Level> levels{{1, image}};
    for (Pixels factor = 2; factor <= std::min(image.width, image.height); factor *= 2) {
      levels.push_back({factor, round_up ? image.reduced(factor)
                                         : Size{image.width / factor, image.height / factor}});
    }
    return levels;
  }

 private:
  std::mt19937_64 engine_{20'261'221};
};

void check_source_window(const Plan& plan, const std::vector<Level>& levels) {
  const SourceWindow window = choose_source_window(levels, plan.region, plan.size);
  const Pixels factor = levels[window.level].factor;
  REQUIRE(window.exact.moved(window.pixels.x * factor, window.pixels.y * factor) == plan.region);
  REQUIRE(window.exact.clipped_to(
              {0, 0, window.pixels.width * factor, window.pixels.height * factor}) == window.exact);
  REQUIRE(window.pixels.right() <= levels[window.level].size.width + 1);
  REQUIRE(window.pixels.bottom() <= levels[window.level].size.height + 1);
  REQUIRE((window.needs_resampling || window.pixels.size() == plan.size));
  // Detail is never thrown away, and no level is finer than needed.
  REQUIRE((factor == 1 || plan.size.fits_in(plan.region.size().reduced(factor))));
  const Size at_next{plan.region.width / (2 * factor), plan.region.height / (2 * factor)};
  REQUIRE((window.level + 1 == levels.size() || !plan.size.fits_in(at_next)));
}

}  // namespace

TEST_CASE("every plan is inside the image and the limits, and its canonical URL gives it again") {
  Dice dice;
  int planned = 0;
  for (int round = 0; round < 30'000; ++round) {
    const Size image = dice.image();
    const Policy policy = dice.policy();
    const auto version = round % 2 == 0 ? Version::v2 : Version::v3;
    const std::string region = dice.region(image);
    const std::string size = dice.size(version);
    const std::string path =
        fmt::format("{}/{}/{}/default.png", region, size, dice.between(0, 4) * 90);
    CAPTURE(image.width, image.height, path, version, policy.max_area, policy.max_width);
    Plan plan;
    try {
      plan = plan_of(version, path, image, policy);
    } catch (const Error& error) {
      REQUIRE(error.fault() == Fault::bad_request);
      REQUIRE_FALSE(size.ends_with("max"));
      continue;
    }
    ++planned;
    REQUIRE(!plan.region.empty());
    REQUIRE(plan.region.clipped_to(Rect::of(image)) == plan.region);
    REQUIRE(Size{1, 1}.fits_in(plan.size));
    REQUIRE(plan.size.area() <= policy.max_area);
    REQUIRE((policy.max_width == 0 || plan.size.longer_side() <= policy.max_width));
    const bool may_grow = size.starts_with('^') || (version == Version::v2 && size != "max");
    REQUIRE((may_grow || plan.size.fits_in(plan.region.size())));
    if (size.ends_with("max") || size.find('!') != std::string::npos) {
      const Pixels skew =
          (plan.size.width * plan.region.height) - (plan.size.height * plan.region.width);
      REQUIRE(std::abs(skew) <= plan.region.size().longer_side());
    }
    for (const Version spelling : {Version::v2, Version::v3}) {
      REQUIRE(plan_of(spelling, canonical_path(spelling, plan, image, policy), image, policy) ==
              plan);
    }
    check_source_window(plan, dice.levels(image));
  }
  CHECK(planned > 15'000);
}

TEST_CASE("every listed tile is one plan in both spellings, and needs no resampling") {
  Dice dice;
  for (int round = 0; round < 5000; ++round) {
    const Size image{dice.between(300, 40'000), dice.between(300, 40'000)};
    const auto levels = dice.levels(image);
    for (const Pixels factor : scale_factors(image, {})) {
      const Pixels span = 512 * factor;
      const auto start = [&](Pixels side) {  // Half of them at the edge.
        return span * std::min(dice.between(0, 2 * side / span), (side - 1) / span);
      };
      const Rect region =
          Rect{start(image.width), start(image.height), span, span}.clipped_to(Rect::of(image));
      const Size size = region.size().reduced(factor);
      const std::string stem = fmt::format("{},{},{},{}/{},", region.x, region.y, region.width,
                                           region.height, size.width);
      CAPTURE(image.width, image.height, stem);
      const Plan plan =
          plan_of(Version::v3, fmt::format("{}{}/0/default.jpg", stem, size.height), image);
      REQUIRE_FALSE(choose_source_window(levels, plan.region, plan.size).needs_resampling);
      // A corner tile one pixel wide is a tile of several levels at once.
      const bool is_ambiguous = size.width == 1 && region.bottom() == image.height;
      REQUIRE((is_ambiguous || plan_of(Version::v2, stem + "/0/default.jpg", image) == plan));
    }
  }
}

}  // namespace platen::iiif
