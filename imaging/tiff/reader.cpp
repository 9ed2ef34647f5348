#include "imaging/tiff/reader.hpp"

#include <bit>
#include <cstdlib>

#include "imaging/tiff/chunk_decoder.hpp"
#include "imaging/tiff/directory.hpp"
#include "imaging/vips/reader.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

constexpr std::size_t most_directories = 64;

/// A larger tile is no block: it is decoded once, like a flat image.
constexpr Pixels largest_block = Pixels{4096} * 4096;

/// The whole factor by which `level` is `full` reduced, rounding either way.
std::optional<Pixels> reduction_factor(Size full, Size level) {
  const auto matches = [&](Pixels factor) {
    return std::abs((level.width * factor) - full.width) < factor &&
           std::abs((level.height * factor) - full.height) < factor;
  };
  for (Pixels factor = 2; factor <= full.longer_side(); factor *= 2) {
    if (matches(factor)) return factor;
  }
  const Pixels nearest = (full.longer_side() + (level.longer_side() / 2)) / level.longer_side();
  return nearest > 1 && matches(nearest) ? std::optional(nearest) : std::nullopt;
}

/// The directories that may be levels of the first: its sub-directories, or else those after it up
/// to the next page. Leaves the handle anywhere.
std::vector<std::uint64_t> level_candidates(const Handle& handle, const Directory& first) {
  std::uint16_t count = 0;
  const std::uint64_t* offsets = nullptr;
  if (TIFFGetField(handle.get(), TIFFTAG_SUBIFD, &count, &offsets) != 0 && count > 0) {
    return {offsets, offsets + std::min<std::size_t>(count, most_directories)};
  }
  std::vector<std::uint64_t> candidates;
  while (TIFFLastDirectory(handle.get()) == 0 && candidates.size() < most_directories) {
    handle.check(TIFFReadDirectory(handle.get()) != 0);
    const Directory next = Directory::read(handle);
    const bool is_next_page =
        !next.is_reduced && next.tiled && !reduction_factor(first.size, next.size);
    if (is_next_page) break;
    candidates.push_back(next.offset);
  }
  return candidates;
}

void add_pyramid(const ByteSource& source, const Handle& handle, const Directory& first,
                 const ColourSpace& space, StoredImage& image) {
  for (const std::uint64_t offset : level_candidates(handle, first)) {
    const Handle level(source, offset);
    const Directory directory = Directory::read(level);
    const auto factor = reduction_factor(first.size, directory.size);
    auto format = read_sample_format(level, directory);
    if (!directory.tiled || directory.chunk.area() > largest_block || !factor ||
        *factor <= image.levels.back().geometry.factor || !format ||
        format->space.model != space.model || format->space.output() != image.layout) {
      continue;
    }
    format->space.profile = space.profile;  // Writers often store it with the first level alone.
    image.levels.push_back({{*factor, directory.size},
                            std::make_unique<ChunkDecoder>(source, level, directory, *format)});
  }
}

}  // namespace

StoredImage read(const ByteSource& source) {
  const Handle handle(source);
  const Directory first = Directory::read(handle);
  const auto format = read_sample_format(handle, first);
  const bool has_blocks = first.tiled && first.chunk.area() <= largest_block;
  // libvips 8.14 knows no depths such as 12 bits, and few in separate planes.
  const bool vips_can_read = std::has_single_bit(static_cast<unsigned>(first.bits)) &&
                             (!first.planar || (!first.tiled && first.bits >= 8));
  if (!format || (!has_blocks && vips_can_read)) {
    const std::size_t chunk_bytes = first.chunk.area() * first.samples * first.bits / 8;
    return vips::read(source, MasterFormat::tiff,
                      {chunk_bytes, !format || format->space.alpha != Alpha::none});
  }

  StoredImage image{format->space.output(),
                    Orientation::from_tag(handle.field<std::uint16_t>(TIFFTAG_ORIENTATION))};
  image.levels.push_back(
      {{1, first.size}, std::make_unique<ChunkDecoder>(source, handle, first, *format)});
  if (first.tiled) add_pyramid(source, handle, first, format->space, image);
  return image;
}

}  // namespace platen::imaging::tiff
