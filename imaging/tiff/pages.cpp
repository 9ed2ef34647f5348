#include "imaging/tiff/pages.hpp"

#include "imaging/tiff/directory.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::imaging::tiff {
namespace {

/// Whether `other` only accompanies `page`. Not every writer marks that.
bool belongs_to(const Directory& page, const Directory& other) {
  if (other.is_reduced || other.photometric == PHOTOMETRIC_MASK) return true;
  if (other.is_page) return false;
  const bool is_level = other.tiled && reduction_factor(page.size, other.size);
  // Slide scanners add striped previews and labels to a tiled picture.
  const bool is_small = other.size.longer_side() * 4 <= page.size.longer_side();
  const bool is_preview = is_small && (other.size.longer_side() <= 256 || (page.tiled && !other.tiled));
  return is_level || is_preview;
}

}  // namespace

std::vector<Page> list_pages(const ByteSource& source) {
  const Handle handle(source);
  std::vector<Page> pages{Page{}};
  Directory page = Directory::read(handle);
  for (int number = 1; TIFFLastDirectory(handle.get()) == 0; ++number) {
    Lane::checkpoint();
    handle.check(TIFFReadDirectory(handle.get()) != 0);
    const Directory other = Directory::read(handle);
    if (belongs_to(page, other)) continue;
    // After a preview at the very start comes the first page itself.
    const bool follows_preview = page.is_reduced && other.size.area() > page.size.area();
    if (!follows_preview) pages.push_back({other.offset, number});
    page = other;
  }
  return pages;
}

std::string fingerprint_of(const ByteSource& source, const Page& page) {
  constexpr std::uint64_t pieces = 5;
  constexpr std::uint64_t piece_size = 4096;
  const Handle handle(source, page.offset);
  const Directory directory = Directory::read(handle);
  const std::uint64_t chunks =
      directory.tiled ? TIFFNumberOfTiles(handle.get()) : TIFFNumberOfStrips(handle.get());
  Sha256 hash;
  hash.add(fmt::format("{} {} ", directory.size.width, directory.size.height));
  for (std::uint64_t piece = 0; piece < pieces && chunks > 0; ++piece) {
    const auto chunk = static_cast<std::uint32_t>(chunks * ((2 * piece) + 1) / (2 * pieces));
    const std::uint64_t length = TIFFGetStrileByteCount(handle.get(), chunk);
    const std::uint64_t count = std::min(length, piece_size);
    const std::uint64_t skipped = (length - count) * piece / (pieces - 1);
    hash.add(source.read_at_most(TIFFGetStrileOffset(handle.get(), chunk) + skipped, count));
  }
  return hash.hex().substr(0, 32);
}

}  // namespace platen::imaging::tiff
