#include "imaging/tiles/tile_file.hpp"

#include <catch2/catch.hpp>

#include "support/error.hpp"
#include "support/io/spool.hpp"
#include "support/zip/zip_archive.hpp"

namespace platen::imaging {
namespace {

/// Each picture holds its own path.
std::string file_for(Size image) {
  std::string bytes;
  TileFileWriter writer({image, {}, 64}, [&](std::string_view piece) { bytes += piece; });
  for (const iiif::Plan& plan : writer.index().plans()) {
    writer.add(plan, Spool::holding(writer.index().path_of(plan)));
  }
  writer.finish();
  return bytes;
}

std::shared_ptr<const ByteSource> source_of(std::string bytes) {
  return std::make_shared<const Spool>(Spool::holding(std::move(bytes)));
}

}  // namespace

TEST_CASE("more tiles than a plain ZIP holds can be read by libzip too") {
  const auto source = source_of(file_for({16'000, 16'000}));
  const TileFile file(source);
  const ZipArchive archive(source);
  REQUIRE(archive.members().size() > 65'535);
  const ZipArchive::Member& member = archive.members().at(70'000);
  CHECK(archive.open(member, {})->read(0, member.size) == member.name);
  CHECK(file.read(*file.index().find(file.index().tile(2, 3, 4)))->in_memory() ==
        "384,512,128,128/64,64/0/default.jpg");
}

TEST_CASE("a request that is almost a tile is not that tile") {
  const TileFile file(source_of(file_for({200, 130})));
  iiif::Plan plan = file.index().tile(1, 1, 1);
  CHECK(file.index().find(plan));
  SECTION("moved") {
    ++plan.region.x;
  }
  SECTION("smaller") {
    --plan.size.height;
  }
  SECTION("mirrored") {
    plan.rotation.mirrored = true;
  }
  SECTION("grey") {
    plan.quality = iiif::Quality::gray;
  }
  CHECK_FALSE(file.index().find(plan));
}

TEST_CASE("no changed byte gives a wrong tile") {
  const std::string whole = file_for({130, 70});
  int refused = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] ^ 1);
    try {
      const TileFile file(source_of(damaged));
      for (const iiif::Plan& plan : file.index().plans()) {
        const auto tile = file.read(*file.index().find(plan));
        REQUIRE(tile->in_memory() == file.index().path_of(plan));
      }
    } catch (const Error& error) {
      REQUIRE(error.fault() == Fault::damaged_file);
      ++refused;
    }
  }
  CHECK(refused > 400);
}

}  // namespace platen::imaging
