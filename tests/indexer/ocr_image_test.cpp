#include "indexer/text/engines/ocr_image.hpp"

#include <fstream>

#include <catch2/catch.hpp>

#include "imaging/encode/encoders.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/net/web_client.hpp"

namespace platen::indexer {

TEST_CASE("an engine's image may be a path, bytes or a stream, and a URL only of the web") {
  constexpr Size size{3, 2};
  const std::filesystem::path folder = std::filesystem::temp_directory_path();
  Spool jpeg = Spool::in(folder);
  imaging::JpegWriter writer(size, {.colours = 1}, 90, jpeg);
  const std::array<std::uint8_t, size.width> row{};
  for (Pixels y = 0; y < size.height; ++y) writer.add_row(row.data());
  const std::filesystem::path file = folder / ("platen-" + random_hex(12));
  write_atomically(file, jpeg.read(0, jpeg.size()));
  std::ifstream stream(file, std::ios::binary);

  for (const OcrImage& image :
       {OcrImage::of_path(file, folder), OcrImage::of_bytes(read_file(file), folder),
        OcrImage::of_stream(stream, folder)}) {
    Size found;
    image.open([&](const imaging::Master& master) { found = master.size(); });
    CHECK(found == size);
  }
  WebClient web({});
  CHECK_THROWS_WITH(OcrImage::of_url("file://" + file.string(), web, folder),
                    Catch::Contains("not an http"));
  std::filesystem::remove(file);
}

}  // namespace platen::indexer
