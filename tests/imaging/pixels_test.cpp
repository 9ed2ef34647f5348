#include <numeric>
#include <vector>

#include <catch2/catch.hpp>

#include "imaging/pixels/orientation.hpp"
#include "imaging/readers/block_grid.hpp"

namespace platen::imaging {
namespace {

using Bytes = std::vector<std::uint8_t>;

Raster raster_of(Size size, Layout layout, const Bytes& bytes) {
  Raster raster(size, layout);
  std::ranges::copy(bytes, raster.at(0, 0));
  return raster;
}

Bytes bytes_of(const Raster& raster) {
  return {raster.at(0, 0), raster.at(0, 0) + raster.bytes()};
}

Raster counting() {
  return raster_of({3, 2}, {1}, {1, 2, 3, 4, 5, 6});
}

}  // namespace

TEST_CASE("a quarter turn is clockwise, and follows the mirroring") {
  CHECK(bytes_of(Orientation{}.turned(1).to_view(counting())) == Bytes{4, 1, 5, 2, 6, 3});
  CHECK(bytes_of(Orientation{}.mirrored().turned(1).to_view(counting())) ==
        Bytes{6, 3, 5, 2, 4, 1});
}

TEST_CASE("combined orientations equal their steps one after the other") {
  const Orientation first = Orientation::from_tag(GENERATE(range(1, 9)));
  const int quarters = GENERATE(range(0, 4));
  const Orientation second = Orientation{}.mirrored().turned(quarters);
  const Orientation both = first.mirrored().turned(quarters);
  const Raster view = both.to_view(counting());
  CHECK(bytes_of(view) == bytes_of(second.to_view(first.to_view(counting()))));

  const Rect stored{2, 0, 1, 1};
  const Rect seen = both.to_view(stored, {3, 2});
  CHECK(*view.at(seen.x, seen.y) == 3);
  CHECK(both.to_stored(seen, {3, 2}) == stored);
}

TEST_CASE("halving rounds the size up, and ignores the colour of what is transparent") {
  CHECK(bytes_of(counting().halved()) == Bytes{3, 5});
  CHECK(bytes_of(raster_of({2, 1}, {1, true}, {200, 255, 0, 0}).halved()) == Bytes{200, 128});
}

TEST_CASE("a window touches the blocks that it overlaps and no others") {
  const BlockGrid grid = BlockGrid::regular({250, 200}, {100, 100});
  CHECK(grid.blocks_touching({100, 0, 100, 100}) == std::vector<Rect>{{100, 0, 100, 100}});
  CHECK(grid.blocks_touching({199, 199, 51, 1}) ==
        std::vector<Rect>{{100, 100, 100, 100}, {200, 100, 50, 100}});
}

}  // namespace platen::imaging
