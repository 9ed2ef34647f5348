#include "imaging/tiff/chunk_decoder.hpp"

#include <cstring>

#include "imaging/tiff/jpeg_tile.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

constexpr std::size_t largest_chunk_bytes = std::size_t{1} << 30;

/// libtiff has put 16-bit samples in the machine's byte order; other depths are packed bit by bit.
int sample_at(const std::uint8_t* row, int bits, Pixels index) {
  if (bits == 8) return row[index];
  if (bits == 16) {
    std::uint16_t sample = 0;
    std::memcpy(&sample, row + (2 * index), 2);
    return sample;
  }
  int value = 0;
  for (Pixels bit = index * bits; bit < (index + 1) * bits; ++bit) {
    value = (value << 1) | ((row[bit / 8] >> (7 - (bit % 8))) & 1);
  }
  return value;
}

using Planes = std::vector<std::vector<std::uint8_t>>;

/// One row as whole, interleaved samples.
template <class Sample>
std::vector<Sample> unpack(const Planes& planes, std::size_t offset, int bits, Pixels count) {
  std::vector<Sample> samples(count);
  const Pixels stride = std::ssize(planes);
  for (Pixels plane = 0; plane < stride; ++plane) {
    for (Pixels i = 0; i < count / stride; ++i) {
      samples[(i * stride) + plane] =
          static_cast<Sample>(sample_at(&planes[plane][offset], bits, i));
    }
  }
  return samples;
}

}  // namespace

ChunkDecoder::ChunkDecoder(const ByteSource& source, const Handle& handle,
                           const Directory& directory, const SampleFormat& format)
    : source_(&source),
      directory_(directory),
      row_bytes_(ceil_div(
          directory.chunk.width * (directory.planar ? 1 : directory.samples) * directory.bits, 8)),
      mapper_(format) {
  if (directory.chunk.area() * directory.samples * 2 > Pixels{largest_chunk_bytes}) {
    fail(Fault::bad_master, "its tiles or strips of {} x {} pixels are too large",
         directory.chunk.width, directory.chunk.height);
  }
  const std::uint32_t chunks =
      directory.tiled ? TIFFNumberOfTiles(handle.get()) : TIFFNumberOfStrips(handle.get());
  handle.check(chunks > 0);
  for (std::uint32_t chunk = 0; chunk < chunks; ++chunk) {
    const std::uint64_t length = TIFFGetStrileByteCount(handle.get(), chunk);
    if (length == 0)
      fail(Fault::bad_master, "tile or strip {} of {} is missing", chunk + 1, chunks);
    source.require(TIFFGetStrileOffset(handle.get(), chunk), length);
  }
  grid_ = BlockGrid::regular(directory.size, directory.chunk);
}

std::uint32_t ChunkDecoder::chunk_index(const Rect& block, int plane) const {
  const Pixels across = std::ssize(grid_.x_cuts) - 1;
  const Pixels down = std::ssize(grid_.y_cuts) - 1;
  const Pixels row = (plane * down) + (block.y / directory_.chunk.height);
  return static_cast<std::uint32_t>((row * across) + (block.x / directory_.chunk.width));
}

std::vector<std::uint8_t> ChunkDecoder::read_chunk(const Handle& handle, const Rect& block,
                                                   int plane) const {
  // The last strip is as short as the image leaves it; tiles are padded.
  std::vector<std::uint8_t> bytes(row_bytes_ *
                                  (directory_.tiled ? directory_.chunk.height : block.height));
  const auto read = directory_.tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
  const tmsize_t got =
      read(handle.get(), chunk_index(block, plane), bytes.data(), std::ssize(bytes));
  handle.check(got == std::ssize(bytes) && !handle.has_error());
  return bytes;
}

Raster ChunkDecoder::decode(const Rect& block) const {
  const int planes = directory_.planar ? directory_.samples : 1;
  const Lane::Reservation memory(2 * row_bytes_ * directory_.chunk.height * planes);
  const Handle handle(*source_, directory_.offset);
  if (directory_.is_jpeg_ycc())
    TIFFSetField(handle.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  Planes chunks;
  chunks.reserve(planes);
  for (int plane = 0; plane < planes; ++plane) chunks.push_back(read_chunk(handle, block, plane));

  Raster raster(block.size(), mapper_.output());
  const int bits = directory_.bits;
  const Pixels count = block.width * directory_.samples;
  for (Pixels y = 0; y < block.height; ++y) {
    const auto convert = [&](const void* row) {
      mapper_.convert(row, raster.at(0, y), block.width);
    };
    if (planes == 1 && bits % 8 == 0) {
      convert(&chunks[0][y * row_bytes_]);
    } else if (bits <= 8) {
      convert(unpack<std::uint8_t>(chunks, y * row_bytes_, bits, count).data());
    } else {
      convert(unpack<std::uint16_t>(chunks, y * row_bytes_, bits, count).data());
    }
  }
  return raster;
}

std::optional<std::string> ChunkDecoder::stored_jpeg(const Rect& window) const {
  const Size tile = directory_.chunk;
  const bool is_whole_tile = window.size() == tile && window.x % tile.width == 0 &&
                             window.y % tile.height == 0 &&
                             window.clipped_to(Rect::of(directory_.size)) == window;
  if (directory_.compression != COMPRESSION_JPEG || !is_whole_tile || directory_.planar ||
      !mapper_.changes_nothing() || mapper_.output().alpha) {
    return std::nullopt;
  }
  const Handle handle(*source_, directory_.offset);
  const std::uint32_t index = chunk_index(window, 0);
  const std::uint64_t length = TIFFGetStrileByteCount(handle.get(), index);
  if (length > 2 * row_bytes_ * tile.height) return std::nullopt;
  return complete_jpeg_tile(handle.bytes(TIFFTAG_JPEGTABLES),
                            source_->read(TIFFGetStrileOffset(handle.get(), index), length), tile,
                            directory_.photometric == PHOTOMETRIC_RGB);
}

}  // namespace platen::imaging::tiff
