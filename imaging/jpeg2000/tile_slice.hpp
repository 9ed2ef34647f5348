#pragma once

#include <string>
#include <vector>

#include "imaging/jpeg2000/codestream.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// One tile of a JPEG 2000 file as a codestream of its own: new headers, then ranges of the file's
/// bytes. A decoder that is given a slice never seeks, never sets up other tiles, and never meets
/// interleaved tile-parts. The file's source must outlive the slice.
class TileSlice final : public ByteSource {
 public:
  /// Leaves out the `unwanted_levels` finest levels, if the order of the packets allows it.
  TileSlice(const ByteSource& master, const Codestream& codestream, std::size_t tile,
            int unwanted_levels);

  /// Either `unwanted_levels` or 0. The slice's reference grid is the file's, halved that many
  /// times.
  [[nodiscard]] int dropped_levels() const { return dropped_levels_; }
  /// The coarsest level of this tile, which may have fewer levels than the main header gives.
  [[nodiscard]] int coarsest_level() const { return coarsest_level_; }
  [[nodiscard]] const Rect& area() const { return area_; }
  [[nodiscard]] Pixels code_blocks() const { return code_blocks_; }

  [[nodiscard]] std::uint64_t size() const override { return size_; }
  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override;

 private:
  const ByteSource* master_;
  std::string headers_;
  std::vector<ByteRange> data_;
  std::uint64_t size_ = 0;
  int dropped_levels_ = 0;
  int coarsest_level_ = 0;
  Rect area_;
  Pixels code_blocks_ = 0;
};

}  // namespace platen::imaging::jpeg2000
