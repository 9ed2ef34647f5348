#include "imaging/tiff/reader.hpp"

#include <algorithm>

#include "imaging/tiff/strip_decoder.hpp"
#include "imaging/tiff/tile_decoder.hpp"
#include "imaging/vips/reader.hpp"

namespace platen::imaging::tiff {
namespace {

constexpr std::size_t most_directories = 64;

/// A larger tile is no block: it is decoded once, like a flat image.
constexpr Pixels largest_block = Pixels{4096} * 4096;

bool has_blocks(const Directory& directory) {
  return directory.tiled && directory.chunk.area() <= largest_block;
}

/// The sub-directories of a directory, or else those that follow it, up to the first for which
/// `is_last` holds.
template <class Test>
std::vector<Directory> directories_after(const ByteSource& source, const Directory& start,
                                         const Test& is_last) {
  const Handle handle(source, start.offset);
  std::uint16_t count = 0;
  const std::uint64_t* offsets = nullptr;
  TIFFGetField(handle.get(), TIFFTAG_SUBIFD, &count, &offsets);
  std::vector<Directory> found;
  while (found.size() < most_directories && (found.empty() || !is_last(found.back()))) {
    if (count > 0) {
      if (found.size() == count) break;
      found.push_back(Directory::read(Handle(source, offsets[found.size()])));
    } else {
      if (TIFFLastDirectory(handle.get()) != 0) break;
      handle.check(TIFFReadDirectory(handle.get()) != 0);
      found.push_back(Directory::read(handle));
    }
  }
  return found;
}

/// Some scanners and cameras put a preview first.
Directory full_image(const ByteSource& source, const Directory& first) {
  if (!first.is_reduced) return first;
  const auto is_full = [&](const Directory& other) {
    return !other.is_reduced && other.size.area() > first.size.area() &&
           read_sample_format(Handle(source, other.offset), other);
  };
  const auto others = directories_after(source, first, is_full);
  return !others.empty() && is_full(others.back()) ? others.back() : first;
}

void add_pyramid(const ByteSource& source, const Directory& full, const ColourSpace& space,
                 StoredImage& image) {
  // Old writers leave levels unmarked. Slide scanners put a striped preview between them.
  const auto is_next_page = [&](const Directory& other) {
    return !other.is_reduced &&
           (other.is_page || (other.tiled && !reduction_factor(full.size, other.size)));
  };
  std::vector<Directory> others = directories_after(source, full, is_next_page);
  // Two of one size are pages after a fold-out, since levels keep getting smaller.
  const auto are_pages = [](const Directory& a, const Directory& b) {
    return !a.is_reduced && a.size == b.size;
  };
  others.erase(std::ranges::adjacent_find(others, are_pages), others.end());
  for (const Directory& directory : others) {
    const Handle handle(source, directory.offset);
    const auto factor = reduction_factor(full.size, directory.size);
    auto format = read_sample_format(handle, directory);
    if (is_next_page(directory) || !has_blocks(directory) || !factor ||
        *factor <= image.levels.back().geometry.factor || !format ||
        format->space.model != space.model || format->space.output() != image.layout) {
      continue;
    }
    format->space.profile = space.profile;  // Writers often store it with the first level alone.
    image.levels.push_back({{*factor, directory.size},
                            std::make_unique<TileDecoder>(source, handle, directory, *format)});
  }
}

double dpi_of(const Handle& handle) {
  const auto unit = handle.field<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT);
  if (unit == RESUNIT_NONE) return 0;
  return handle.field<float>(TIFFTAG_XRESOLUTION) * (unit == RESUNIT_CENTIMETER ? 2.54 : 1);
}

}  // namespace

StoredImage read(const ByteSource& source, const Page& page) {
  const Directory full = full_image(source, Directory::read(Handle(source, page.offset)));
  const Handle handle(source, full.offset);
  const auto format = read_sample_format(handle, full);
  if (!format || (full.tiled && !has_blocks(full))) {
    return vips::read(source, MasterFormat::tiff, full.chunk_bytes(), page.directory);
  }

  StoredImage image{format->space.output(),
                    Orientation::from_tag(handle.field<std::uint16_t>(TIFFTAG_ORIENTATION)),
                    {},
                    dpi_of(handle)};
  image.pixel_shape = pixel_shape_of(handle.field<float>(TIFFTAG_XRESOLUTION),
                                     handle.field<float>(TIFFTAG_YRESOLUTION));
  StoredLevel& level = image.levels.emplace_back(StoredLevel{{1, full.size}});
  if (full.tiled) {
    level.blocks = std::make_unique<TileDecoder>(source, handle, full, *format);
    add_pyramid(source, full, format->space, image);
  } else {
    level.stream = std::make_unique<StripDecoder>(source, full, *format);
  }
  return image;
}

}  // namespace platen::imaging::tiff
