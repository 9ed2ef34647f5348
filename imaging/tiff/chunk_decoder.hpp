#pragma once

#include "imaging/masters/reader.hpp"
#include "imaging/tiff/directory.hpp"

namespace platen::imaging::tiff {

/// One directory of a TIFF, whose tiles or strips are the blocks.
class ChunkDecoder final : public BlockDecoder {
 public:
  /// `handle` is at the directory. Throws Fault::bad_master if the file lacks any of its chunks.
  ChunkDecoder(const ByteSource& source, const Handle& handle, const Directory& directory,
               const SampleFormat& format);

  [[nodiscard]] const BlockGrid& grid() const override { return grid_; }
  [[nodiscard]] Raster decode(const Rect& block) const override;
  [[nodiscard]] std::optional<std::string> stored_jpeg(const Rect& window) const override;

 private:
  [[nodiscard]] std::uint32_t chunk_index(const Rect& block, int plane) const;
  [[nodiscard]] std::vector<std::uint8_t> read_chunk(const Handle& handle, const Rect& block,
                                                     int plane) const;

  const ByteSource* source_;
  Directory directory_;
  BlockGrid grid_;
  std::size_t row_bytes_;  ///< Of one decoded chunk.
  ChannelMapper mapper_;
};

}  // namespace platen::imaging::tiff
