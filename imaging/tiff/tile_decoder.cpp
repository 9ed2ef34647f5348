#include "imaging/tiff/tile_decoder.hpp"

#include "imaging/readers/decoder_memory.hpp"
#include "imaging/tiff/jpeg_tile.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {

TileDecoder::TileDecoder(const ByteSource& source, const Handle& handle, const Directory& directory,
                         const SampleFormat& format)
    : source_(&source), directory_(directory), converter_(directory, format) {
  const std::uint32_t tiles = TIFFNumberOfTiles(handle.get());
  handle.check(tiles > 0);
  for (std::uint32_t tile = 0; tile < tiles; ++tile) {
    const std::uint64_t length = TIFFGetStrileByteCount(handle.get(), tile);
    if (length == 0) fail(Fault::damaged_file, "tile {} of {} is missing", tile + 1, tiles);
    source.require(TIFFGetStrileOffset(handle.get(), tile), length);
  }
  grid_ = BlockGrid::regular(directory.size, directory.chunk);
}

std::uint32_t TileDecoder::tile_index(const Rect& block, int plane) const {
  const Pixels across = std::ssize(grid_.x_cuts) - 1;
  const Pixels down = std::ssize(grid_.y_cuts) - 1;
  const Pixels row = (plane * down) + (block.y / directory_.chunk.height);
  return static_cast<std::uint32_t>((row * across) + (block.x / directory_.chunk.width));
}

Raster TileDecoder::decode(const Rect& block) const {
  const DecoderMemory memory(3 * directory_.chunk_bytes());
  const Handle handle(*source_, directory_.offset);
  if (directory_.needs_rgba_interface()) return converter_.read_through_rgba(handle, block);
  directory_.prepare_to_decode(handle);

  const Pixels plane_bytes = directory_.row_bytes() * directory_.chunk.height;
  std::vector<std::uint8_t> samples(plane_bytes * directory_.planes());
  std::vector<const std::uint8_t*> rows;
  for (int plane = 0; plane < directory_.planes(); ++plane) {
    std::uint8_t* start = &samples[plane * plane_bytes];
    handle.check_pixels(TIFFReadEncodedTile(handle.get(), tile_index(block, plane), start,
                                            plane_bytes) == plane_bytes);
    rows.push_back(start);
  }
  Raster raster(block.size(), converter_.mapper().output());
  for (Pixels y = 0; y < block.height; ++y) {
    converter_.convert(rows, raster.at(0, y), block.width);
    for (const std::uint8_t*& row : rows) row += directory_.row_bytes();
  }
  return raster;
}

std::optional<std::string> TileDecoder::stored_jpeg(const Rect& window) const {
  const Size tile = directory_.chunk;
  const bool is_whole_tile = window.size() == tile && window.x % tile.width == 0 &&
                             window.y % tile.height == 0 &&
                             window.clipped_to(Rect::of(directory_.size)) == window;
  const ChannelMapper& mapper = converter_.mapper();
  if (directory_.compression != COMPRESSION_JPEG || !is_whole_tile || directory_.planes() > 1 ||
      !mapper.changes_nothing() || mapper.output().alpha) {
    return std::nullopt;
  }
  const Handle handle(*source_, directory_.offset);
  const std::uint32_t index = tile_index(window, 0);
  const std::uint64_t length = TIFFGetStrileByteCount(handle.get(), index);
  if (length > 2 * directory_.chunk_bytes()) return std::nullopt;
  return complete_jpeg_tile(handle.bytes(TIFFTAG_JPEGTABLES),
                            source_->read(TIFFGetStrileOffset(handle.get(), index), length), tile,
                            directory_.photometric == PHOTOMETRIC_RGB);
}

}  // namespace platen::imaging::tiff
