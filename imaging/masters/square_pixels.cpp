#include "imaging/masters/square_pixels.hpp"

#include <algorithm>
#include <cmath>

#include "support/concurrency/lane.hpp"

namespace platen::imaging {
namespace {

/// A fine fax, of 204 by 196 dpi, is stretched.
constexpr double least_stretch = 1.02;
/// 1200 by 300 dpi is stretched. 300 by 72 is a file in which only one of the two has been set.
constexpr double most_stretch = 4.05;

/// Where a stretched pixel lies between two stored ones.
struct Between {
  Pixels first = 0;
  Pixels second = 0;
  int share = 0;  ///< Of the second, in 256ths.

  static Between of(Pixels index, double stretch, Pixels stored_length) {
    const double place = std::clamp(((static_cast<double>(index) + 0.5) / stretch) - 0.5, 0.0,
                                    static_cast<double>(stored_length - 1));
    const auto first = static_cast<Pixels>(place);
    const auto share = static_cast<int>(std::lround((place - std::floor(place)) * 256));
    return {first, share == 0 ? first : first + 1, share};
  }
};

void blend(const std::uint8_t* first, const std::uint8_t* second, int share, Layout layout,
           std::uint8_t* out) {
  int of_first = 256 - share;
  int of_second = share;
  if (layout.alpha) {  // The colour of a transparent pixel must not show.
    of_first *= first[layout.colours];
    of_second *= second[layout.colours];
    out[layout.colours] = static_cast<std::uint8_t>((of_first + of_second + 128) / 256);
  }
  const int total = std::max(of_first + of_second, 1);
  for (int colour = 0; colour < layout.colours; ++colour) {
    out[colour] = static_cast<std::uint8_t>(
        ((first[colour] * of_first) + (second[colour] * of_second) + (total / 2)) / total);
  }
}

/// Reads a level of either kind from the top down.
void read_rows(const StoredLevel& level, Layout layout, const StreamDecoder::TakeRow& take) {
  if (level.stream) {
    level.stream->decode(take);
    return;
  }
  const BlockGrid& grid = level.blocks->grid();
  for (std::size_t cut = 1; cut < grid.y_cuts.size(); ++cut) {
    const Rect band =
        Rect::between(0, grid.y_cuts[cut - 1], level.geometry.size.width, grid.y_cuts[cut]);
    checked_memory(layout.bytes(band.size().area()));
    Raster strip(band.size(), layout);
    for (const Rect& block : grid.blocks_touching(band)) {
      Lane::checkpoint();
      strip.paste(level.blocks->decode(block), block.x, 0);
    }
    for (Pixels y = 0; y < band.height; ++y) take(band.y + y, strip.at(0, y));
  }
}

/// Interpolates linearly, which adds no ringing to the hard edges of a fax.
class StretchedLevel final : public StreamDecoder {
 public:
  StretchedLevel(StoredLevel stored, Layout layout, Size size, double across, double down)
      : stored_(std::move(stored)), layout_(layout), size_(size), across_(across), down_(down) {}

  void decode(const TakeRow& take) const override {
    const Size stored = stored_.geometry.size;
    std::vector<Between> columns;
    columns.reserve(size_.width);
    for (Pixels x = 0; x < size_.width; ++x)
      columns.push_back(Between::of(x, across_, stored.width));
    Raster last_two({size_.width, 2}, layout_);
    Raster row({size_.width, 1}, layout_);
    Pixels next = 0;
    read_rows(stored_, layout_, [&](Pixels y, const std::uint8_t* pixels) {
      if (y == 0) next = 0;
      for (Pixels x = 0; x < size_.width; ++x) {
        const auto [left, right, share] = columns[x];
        blend(pixels + layout_.bytes(left), pixels + layout_.bytes(right), share, layout_,
              last_two.at(x, y % 2));
      }
      for (; next < size_.height; ++next) {
        const auto [above, below, share] = Between::of(next, down_, stored.height);
        if (below > y) break;
        for (Pixels x = 0; x < size_.width; ++x)
          blend(last_two.at(x, above % 2), last_two.at(x, below % 2), share, layout_, row.at(x, 0));
        take(next, row.at(0, 0));
      }
    });
  }

 private:
  StoredLevel stored_;
  Layout layout_;
  Size size_;
  double across_;
  double down_;
};

}  // namespace

StoredImage with_square_pixels(StoredImage image) {
  const double stretch = std::max(image.pixel_shape, 1 / image.pixel_shape);
  if (stretch < least_stretch || stretch > most_stretch) return image;
  const Size stored = image.levels.front().geometry.size;
  Size size = stored;
  Pixels& coarser = image.pixel_shape > 1 ? size.height : size.width;
  coarser = std::llround(static_cast<double>(coarser) * stretch);
  check_dimensions(size);

  const double across = static_cast<double>(size.width) / static_cast<double>(stored.width);
  const double down = static_cast<double>(size.height) / static_cast<double>(stored.height);
  for (StoredLevel& level : image.levels) {
    const iiif::Level geometry{level.geometry.factor, size.reduced(level.geometry.factor)};
    auto decoder = std::make_unique<StretchedLevel>(std::move(level), image.layout, geometry.size,
                                                    across, down);
    level = {.geometry = geometry, .stream = std::move(decoder)};
  }
  if (image.pixel_shape < 1) image.dpi *= stretch;
  image.pixel_shape = 1;
  image.wavelet.reset();
  image.size_before_stretching = stored;
  return image;
}

}  // namespace platen::imaging
