#pragma once

#include <string>
#include <vector>

#include "imaging/jpeg2000/codestream.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// One tile of a master as a codestream of its own: new headers, then ranges of the master's bytes.
/// A decoder that is given one never seeks, never sets up other tiles, and never meets interleaved
/// tile-parts.
class TileSlice final : public ByteSource {
 public:
  /// Leaves out the `unwanted_levels` finest levels, if the order of the packets allows it.
  TileSlice(const ByteSource& master, const Codestream& codestream, std::size_t tile,
            int unwanted_levels);

  /// `unwanted_levels` or 0. The slice's reference grid is the master's, halved that many times.
  [[nodiscard]] int dropped_levels() const { return dropped_levels_; }
  /// Of the master's tile, which need not have all that the main header gives.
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
