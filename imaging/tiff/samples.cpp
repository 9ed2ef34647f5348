#include "imaging/tiff/samples.hpp"

#include <array>
#include <cstring>
#include <vector>

#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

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
    value = (value << 1) | ((row[bit >> 3] >> (7 - (bit & 7))) & 1);
  }
  return value;
}

/// One row as whole, interleaved samples.
template <class Sample>
std::vector<Sample> unpack(std::span<const std::uint8_t* const> planes, int bits, Pixels count) {
  std::vector<Sample> samples(count);
  const Pixels stride = std::ssize(planes);
  const Pixels in_each = count / stride;
  for (Pixels plane = 0; plane < stride; ++plane) {
    for (Pixels i = 0; i < in_each; ++i) {
      samples[(i * stride) + plane] = static_cast<Sample>(sample_at(planes[plane], bits, i));
    }
  }
  return samples;
}

}  // namespace

void SampleConverter::convert(std::span<const std::uint8_t* const> planes, std::uint8_t* out,
                              Pixels count) const {
  if (planes.size() == 1 && bits_ % 8 == 0) {
    mapper_.convert(planes.front(), out, count);
  } else if (bits_ <= 8) {
    mapper_.convert(unpack<std::uint8_t>(planes, bits_, count * samples_).data(), out, count);
  } else {
    mapper_.convert(unpack<std::uint16_t>(planes, bits_, count * samples_).data(), out, count);
  }
}

Raster SampleConverter::read_through_rgba(const Handle& handle, const Rect& chunk) const {
  TIFFRGBAImage image{};
  std::array<char, 1024> cause{};
  if (TIFFRGBAImageBegin(&image, handle.get(), 1, cause.data()) == 0) {
    fail(Fault::damaged_file, "this kind of YCbCr TIFF is not supported ({})", cause.data());
  }
  const std::unique_ptr<TIFFRGBAImage, decltype(&TIFFRGBAImageEnd)> ender(&image, TIFFRGBAImageEnd);
  image.req_orientation = image.orientation;  // As stored.
  image.col_offset = static_cast<int>(chunk.x);
  image.row_offset = static_cast<int>(chunk.y);
  std::vector<std::uint32_t> packed(chunk.size().area());
  handle.check_pixels(TIFFRGBAImageGet(&image, packed.data(),
                                       static_cast<std::uint32_t>(chunk.width),
                                       static_cast<std::uint32_t>(chunk.height)) != 0);

  Raster raster(chunk.size(), mapper_.output());
  std::vector<std::uint8_t> row(chunk.width * 3);
  for (Pixels y = 0; y < chunk.height; ++y) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = static_cast<std::uint8_t>(packed[(y * chunk.width) + (i / 3)] >> (8 * (i % 3)));
    }
    mapper_.convert(row.data(), raster.at(0, y), chunk.width);
  }
  return raster;
}

}  // namespace platen::imaging::tiff
