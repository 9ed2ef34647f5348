#include "imaging/bmp/runs.hpp"

#include <algorithm>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen::imaging::bmp {
namespace {

class RunDecoder {
 public:
  RunDecoder(const ByteSource& source, const Header& header)
      : source_(&source),
        offset_(header.pixels_offset),
        has_halves_(header.bits == 4),
        indices_(header.size, {1}) {
    std::fill_n(indices_.at(0, 0), indices_.bytes(), 0);
  }

  Raster decode() && {
    constexpr int end_of_row = 0;
    constexpr int end_of_image = 1;
    constexpr int jump = 2;
    const auto [width, height] = indices_.size();
    // Not every writer marks the end after the last pixel.
    while (y_ < height - 1 || (y_ == height - 1 && x_ < width)) {
      const int count = next_byte();
      const int value = next_byte();
      if (count > 0) {
        for (int place = 0; place < count; ++place) put(value, place);
      } else if (value == end_of_row) {
        x_ = 0;
        ++y_;
      } else if (value == end_of_image) {
        return std::move(indices_);
      } else if (value == jump) {
        x_ += next_byte();
        y_ += next_byte();
      } else {
        copy_pixels(value);
      }
    }
    // The zeros of a half-made copy read as empty rows, and go on past the last.
    if (y_ >= height &&
        source_->read_at_most(offset_ - (buffer_.size() - used_), 8) == std::string(8, '\0')) {
      fail(Fault::damaged_file, "the BMP is damaged or incomplete: it has more rows than it says");
    }
    return std::move(indices_);
  }

 private:
  int next_byte() {
    if (used_ == buffer_.size()) {
      Lane::checkpoint();
      buffer_ = source_->read_at_most(offset_, 65536);
      if (buffer_.empty())
        fail(Fault::damaged_file, "the file is truncated: the BMP ends before its last row");
      offset_ += buffer_.size();
      used_ = 0;
    }
    return static_cast<unsigned char>(buffer_[used_++]);
  }

  void copy_pixels(int count) {
    int byte = 0;
    int bytes_read = 0;
    for (int place = 0; place < count; ++place) {
      if (!has_halves_ || place % 2 == 0) {
        byte = next_byte();
        ++bytes_read;
      }
      put(byte, place);
    }
    if (bytes_read % 2 == 1) next_byte();
  }

  void put(int byte, int place) {
    constexpr Pixels most_padding = 8;  // Some writers encode a row's padding too.
    if (x_ >= indices_.size().width + most_padding)
      fail(Fault::damaged_file, "the BMP is damaged: a run goes past the end of its row");
    if (has_halves_) byte = place % 2 == 0 ? byte >> 4 : byte & 15;
    if (x_ < indices_.size().width) *indices_.at(x_, y_) = static_cast<std::uint8_t>(byte);
    ++x_;
  }

  const ByteSource* source_;
  std::uint64_t offset_;
  std::string buffer_;
  std::size_t used_ = 0;
  bool has_halves_;  ///< Each byte holds two pixels.
  Raster indices_;
  Pixels x_ = 0;
  Pixels y_ = 0;
};

}  // namespace

Raster expand_runs(const ByteSource& source, const Header& header) {
  return RunDecoder(source, header).decode();
}

}  // namespace platen::imaging::bmp
