#include "imaging/tiff/chunk_decoder.hpp"

#include <cstring>

#include "imaging/tiff/jpeg_tile.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

constexpr std::size_t largest_chunk_bytes = std::size_t{1} << 30;

/// Reads `out.size()` samples from a row: the one at `first`, then every `stride`th.
void unpack(const std::uint8_t* row, int bits, Pixels first, Pixels stride,
            std::vector<std::int32_t>& out) {
  Pixels index = first;
  for (std::int32_t& value : out) {
    if (bits == 8) {
      value = row[index];
    } else if (bits == 16) {  // libtiff has put these in the machine's byte order.
      std::uint16_t sample = 0;
      std::memcpy(&sample, row + (2 * index), 2);
      value = sample;
    } else {
      value = 0;
      for (Pixels bit = index * bits; bit < (index + 1) * bits; ++bit) {
        value = (value << 1) | ((row[bit / 8] >> (7 - (bit % 8))) & 1);
      }
    }
    index += stride;
  }
}

}  // namespace

ChunkDecoder::ChunkDecoder(const ByteSource& source, const Handle& handle,
                           const Directory& directory, const Channels& channels)
    : source_(&source),
      directory_(directory),
      row_bytes_(ceil_div(
          directory.chunk.width * (directory.planar ? 1 : directory.samples) * directory.bits, 8)) {
  if (directory.chunk.area() * directory.samples * 2 > Pixels{largest_chunk_bytes}) {
    fail(Fault::bad_master, "its tiles or strips of {} x {} pixels are too large",
         directory.chunk.width, directory.chunk.height);
  }
  const std::uint32_t chunks =
      directory.tiled ? TIFFNumberOfTiles(handle.get()) : TIFFNumberOfStrips(handle.get());
  handle.check(chunks > 0);
  for (std::uint32_t chunk = 0; chunk < chunks; ++chunk) {
    const std::uint64_t length = TIFFGetStrileByteCount(handle.get(), chunk);
    if (length == 0) fail(Fault::bad_master, "tile or strip {} of {} is missing", chunk + 1, chunks);
    source.require(TIFFGetStrileOffset(handle.get(), chunk), length);
  }
  grid_ = BlockGrid::regular(directory.size, directory.chunk);

  const ChannelSource& first = channels.sources.front();
  if ((directory.bits == 8 || directory.bits == 16) && !directory.planar && !first.inverted &&
      first.palette.empty() && directory.samples == channels.space.channels()) {
    converter_.emplace(channels.space, directory.bits);
  } else {
    mapper_.emplace(channels.space, channels.sources, false);
  }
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
  const tmsize_t got = read(handle.get(), chunk_index(block, plane), bytes.data(), std::ssize(bytes));
  handle.check(got == std::ssize(bytes) && !handle.has_error());
  return bytes;
}

Raster ChunkDecoder::decode(const Rect& block) const {
  const int planes = directory_.planar ? directory_.samples : 1;
  const Lane::Reservation memory(2 * row_bytes_ * directory_.chunk.height * planes);
  const Handle handle(*source_, directory_.offset);
  if (directory_.is_jpeg_ycc()) TIFFSetField(handle.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  std::vector<std::vector<std::uint8_t>> chunks;
  chunks.reserve(planes);
  for (int plane = 0; plane < planes; ++plane) chunks.push_back(read_chunk(handle, block, plane));

  if (converter_) {
    Raster raster(block.size(), converter_->output());
    for (Pixels y = 0; y < block.height; ++y) {
      converter_->convert(&chunks[0][y * row_bytes_], raster.at(0, y), block.width);
    }
    return raster;
  }
  const ChannelMapper& mapper = mapper_.value();
  Raster raster(block.size(), mapper.output());
  constexpr int most_channels = 5;
  std::vector components(std::min(directory_.samples, most_channels),
                         std::vector<std::int32_t>(block.width));
  std::vector<const std::int32_t*> rows(components.size());
  for (Pixels y = 0; y < block.height; ++y) {
    for (int c = 0; c < std::ssize(components); ++c) {
      unpack(&chunks[directory_.planar ? c : 0][y * row_bytes_], directory_.bits,
             directory_.planar ? 0 : c, directory_.planar ? 1 : directory_.samples, components[c]);
      rows[c] = components[c].data();
    }
    mapper.convert(rows, raster.at(0, y), block.width);
  }
  return raster;
}

std::optional<std::string> ChunkDecoder::stored_jpeg(const Rect& window) const {
  const Size tile = directory_.chunk;
  const bool is_whole_tile = window.size() == tile && window.x % tile.width == 0 &&
                             window.y % tile.height == 0 &&
                             window.clipped_to(Rect::of(directory_.size)) == window;
  if (directory_.compression != COMPRESSION_JPEG || !is_whole_tile || !converter_ ||
      !converter_->changes_nothing() || converter_->output().alpha) {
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
