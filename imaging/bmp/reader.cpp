#include "imaging/bmp/reader.hpp"

#include <algorithm>
#include <bit>

#include "imaging/bmp/header.hpp"
#include "imaging/bmp/runs.hpp"
#include "imaging/readers/decoder_memory.hpp"
#include "support/io/little_endian.hpp"

namespace platen::imaging::bmp {
namespace {

constexpr std::size_t strip_bytes = 1 << 20;

/// The bits that a mask selects, scaled to 8.
std::uint8_t sample_under(std::uint32_t mask, std::uint64_t pixel) {
  if (mask == 0) return 0;
  const int shift = std::countr_zero(mask);
  const std::uint64_t most = mask >> shift;
  const std::uint64_t value = (pixel & mask) >> shift;
  return static_cast<std::uint8_t>(most == 255 ? value : ((value * 255) + (most / 2)) / most);
}

class PixelDecoder final : public StreamDecoder {
 public:
  PixelDecoder(const ByteSource& source, Header header)
      : source_(&source), header_(std::move(header)), converter_(header_.space, 8) {}

  void decode(const TakeRow& take) const override {
    const Pixels width = header_.size.width;
    const DecoderMemory memory((header_.has_runs ? header_.size.area() : strip_bytes) +
                               (12 * width));
    const int channels = header_.space.channels();
    std::vector<std::uint8_t> samples(width * channels);
    Raster row({width, 1}, converter_.output());
    const auto send = [&](Pixels y) {
      converter_.convert(samples.data(), row.at(0, 0), width);
      take(y, row.at(0, 0));
    };
    bool shows_anything = header_.space.alpha == Alpha::none;
    each_row([&](Pixels y, std::string_view stored) {
      to_samples(stored, samples.data());
      for (Pixels x = 0; x < width && !shows_anything; ++x)
        shows_anything = samples[(x * channels) + 3] != 0;
      send(y);
    });
    if (shows_anything) return;
    // Many writers declare alpha and leave it zero. Browsers then take the picture to be opaque.
    each_row([&](Pixels y, std::string_view stored) {
      to_samples(stored, samples.data());
      for (Pixels x = 0; x < width; ++x) samples[(x * channels) + 3] = 255;
      send(y);
    });
  }

 private:
  /// From the top down. Runs have been expanded to a byte for each pixel.
  void each_row(const std::function<void(Pixels, std::string_view)>& use) const {
    const auto [width, height] = header_.size;
    if (header_.has_runs) {
      const Raster indices = expand_runs(*source_, header_);
      for (Pixels y = 0; y < height; ++y) {
        const std::uint8_t* stored = indices.at(0, header_.is_top_down ? y : height - 1 - y);
        use(y, {reinterpret_cast<const char*>(stored), static_cast<std::size_t>(width)});
      }
      return;
    }
    const std::size_t step = header_.row_bytes();
    const auto rows_at_once = static_cast<Pixels>(std::max<std::size_t>(strip_bytes / step, 1));
    for (Pixels top = 0; top < height; top += rows_at_once) {
      const Pixels rows = std::min(rows_at_once, height - top);
      const Pixels first = header_.is_top_down ? top : height - top - rows;
      const std::string strip =
          source_->read(header_.pixels_offset + (first * step),
                        ((rows - 1) * step) + ceil_div(width * header_.bits, 8));
      for (Pixels y = 0; y < rows; ++y)
        use(top + y,
            std::string_view(strip).substr((header_.is_top_down ? y : rows - 1 - y) * step));
    }
  }

  void to_samples(std::string_view stored, std::uint8_t* out) const {
    const int bits = header_.has_runs ? 8 : header_.bits;
    const int channels = header_.space.channels();
    for (Pixels x = 0; x < header_.size.width; ++x, out += channels) {
      const Pixels bit = x * bits;
      if (bits <= 8) {
        const int byte = static_cast<unsigned char>(stored[bit / 8]);
        const int index = (byte >> (8 - bits - (bit % 8))) & ((1 << bits) - 1);
        std::copy_n(header_.palette[index].begin(), channels, out);
        continue;
      }
      const std::uint64_t pixel = read_little_endian(stored.substr(bit / 8, bits / 8));
      for (int channel = 0; channel < channels; ++channel)
        out[channel] = sample_under(header_.masks[channel], pixel);
    }
  }

  const ByteSource* source_;
  Header header_;
  ColourConverter converter_;
};

}  // namespace

StoredImage read(const ByteSource& source) {
  const Header header = read_header(source);
  StoredImage image{
      .layout = header.space.output(),
      .dpi = std::max(header.dots_a_metre_across, 0.0) * 0.0254,
      .pixel_shape = pixel_shape_of(header.dots_a_metre_across, header.dots_a_metre_down)};
  image.levels.push_back(
      {.geometry = {1, header.size}, .stream = std::make_unique<PixelDecoder>(source, header)});
  return image;
}

}  // namespace platen::imaging::bmp
