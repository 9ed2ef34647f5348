#pragma once

#include "imaging/readers/reader.hpp"
#include "imaging/tiff/samples.hpp"

namespace platen::imaging::tiff {

/// Decodes a tiled image of a TIFF. Its tiles are the blocks.
class TileDecoder final : public BlockDecoder {
 public:
  /// `handle` must be at the directory. Throws Fault::damaged_file if the file lacks any of its
  /// tiles.
  TileDecoder(const ByteSource& source, const Handle& handle, const Directory& directory,
              const SampleFormat& format);

  [[nodiscard]] const BlockGrid& grid() const override { return grid_; }
  [[nodiscard]] Raster decode(const Rect& block) const override;
  [[nodiscard]] std::optional<std::string> stored_jpeg(const Rect& window) const override;

 private:
  [[nodiscard]] std::uint32_t tile_index(const Rect& block, int plane) const;

  const ByteSource* source_;
  Directory directory_;
  SampleConverter converter_;
  BlockGrid grid_;
};

}  // namespace platen::imaging::tiff
