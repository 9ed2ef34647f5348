#include "imaging/tiles/wavelet_halver.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "imaging/pixels/vector_code.hpp"

namespace platen::imaging {
namespace {

// The two low-pass filters of ITU-T T.800, annex F. `at(i)` is the sample i places from the centre.

struct Irreversible {
  using Sample = float;
  static constexpr Pixels reach = 4;

  template <class At>
  static Sample low_pass(const At& at) {
    return (0.602949018F * at(0)) + (0.266864118F * (at(-1) + at(1))) -
           (0.078223267F * (at(-2) + at(2))) - (0.016864118F * (at(-3) + at(3))) +
           (0.026748757F * (at(-4) + at(4)));
  }
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): what is negative is clamped to 0 anyway.
  static int rounded(Sample value) { return static_cast<int>(value + 0.5F); }
};

struct Reversible {
  using Sample = std::int16_t;
  static constexpr Pixels reach = 2;

  template <class At>
  static Sample low_pass(const At& at) {
    const auto before = static_cast<Sample>(at(-1) - ((at(-2) + at(0)) >> 1));
    const auto after = static_cast<Sample>(at(1) - ((at(0) + at(2)) >> 1));
    return static_cast<Sample>(at(0) + ((before + after + 2) >> 2));
  }
  static int rounded(Sample value) { return value; }
};

/// Each tile is extended by reflecting it about its first and last sample.
Pixels reflected(Pixels position, Pixels start, Pixels end) {
  if (end - start == 1) return start;
  const Pixels period = 2 * (end - start - 1);
  const Pixels along = std::abs(position - start) % period;
  return start + std::min(along, period - along);
}

template <class Filter, class Sample>
WIDE_WHERE_POSSIBLE void filter_down(std::array<const Sample*, 9> rows, Sample* __restrict out,
                                     Pixels count) {
  for (Pixels i = 0; i < count; ++i) {
    out[i] = Filter::low_pass([&](Pixels step) { return rows[Filter::reach + step][i]; });
  }
}

template <class Filter, class Sample>
WIDE_WHERE_POSSIBLE void filter_inside(const Sample* __restrict in, Sample* __restrict out,
                                       Pixels from, Pixels to) {
  for (Pixels i = from; i < to; ++i) {
    out[i] = Filter::low_pass([&](Pixels step) { return in[(2 * i) + step]; });
  }
}

template <class Filter, class Sample>
void filter_across(const Sample* in, Sample* out, Pixels start, Pixels end) {
  const Pixels last = ceil_div(end, 2);
  const Pixels inner_start = std::min(ceil_div(start + Filter::reach, 2), last);
  const Pixels inner_end = std::max(last - (Filter::reach / 2), inner_start);
  const auto filter_edge = [&](Pixels from, Pixels to) {
    for (Pixels i = from; i < to; ++i) {
      out[i] =
          Filter::low_pass([&](Pixels step) { return in[reflected((2 * i) + step, start, end)]; });
    }
  };
  filter_edge(ceil_div(start, 2), inner_start);
  filter_inside<Filter>(in, out, inner_start, inner_end);
  filter_edge(inner_end, last);
}

/// With `mixes`, into luma and chroma as the reversible transform has them.
template <class Sample>
WIDE_WHERE_POSSIBLE void split_colours(const std::uint8_t* __restrict in, Sample* __restrict out,
                                       Pixels width, bool mixes) {
  for (Pixels x = 0; x < width; ++x) {
    const int red = in[3 * x];
    const int green = in[(3 * x) + 1];
    const int blue = in[(3 * x) + 2];
    out[x] = static_cast<Sample>(mixes ? red - green : red);
    out[width + x] = static_cast<Sample>(mixes ? (red + (2 * green) + blue) >> 2 : green);
    out[(2 * width) + x] = static_cast<Sample>(mixes ? blue - green : blue);
  }
}

std::uint8_t to_byte(int value) {
  return static_cast<std::uint8_t>(std::clamp(value, 0, 255));
}

template <class Filter, class Sample>
WIDE_WHERE_POSSIBLE void join_colours(const Sample* __restrict in, std::uint8_t* __restrict out,
                                      Pixels width, bool mixes) {
  for (Pixels x = 0; x < width; ++x) {
    const int red = Filter::rounded(in[x]);
    const int blue = Filter::rounded(in[(2 * width) + x]);
    const int green = Filter::rounded(in[width + x]) - (mixes ? (red + blue) >> 2 : 0);
    out[3 * x] = to_byte(mixes ? red + green : red);
    out[(3 * x) + 1] = to_byte(green);
    out[(3 * x) + 2] = to_byte(mixes ? blue + green : blue);
  }
}

template <class Filter>
class Cascade final : public WaveletHalver {
 public:
  Cascade(const Wavelet& wavelet, Layout layout, std::size_t coarsest, TakeRow take)
      : colours_(layout.colours),
        // The irreversible transforms are linear, so their order makes no difference.
        mixes_(wavelet.is_reversible && wavelet.mixes_colours),
        take_(std::move(take)),
        sums_(layout.bytes(wavelet.tiles.x_cuts.back())),
        pixels_(sums_.size()) {
    BlockGrid tiles = wavelet.tiles;
    while (levels_.size() <= coarsest) {
      const Pixels width = tiles.x_cuts.back();
      levels_.push_back({tiles, width, std::vector<Sample>(kept_rows * layout.bytes(width))});
      for (auto* cuts : {&tiles.x_cuts, &tiles.y_cuts}) {
        for (Pixels& cut : *cuts) cut = ceil_div(cut, 2);
      }
    }
  }

  void add_row(const std::uint8_t* pixels) override {
    const Pixels width = levels_[0].width;
    Sample* samples = row(0, levels_[0].rows);
    if (colours_ == 3) {
      split_colours(pixels, samples, width, mixes_);
    } else {
      std::copy_n(pixels, width, samples);
    }
    row_is_in(0);
  }

 private:
  using Sample = Filter::Sample;
  static constexpr Pixels kept_rows = (2 * Filter::reach) + 1;

  struct Level {
    BlockGrid tiles;
    Pixels width;
    std::vector<Sample> last_rows;  ///< Each holds one colour after the other, not yet rounded.
    Pixels rows = 0;
  };

  Sample* row(std::size_t level, Pixels y) {
    return &levels_[level].last_rows[(y % kept_rows) * levels_[level].width * colours_];
  }

  /// Makes every row of the next level that no longer lacks one of this.
  void row_is_in(std::size_t level) {
    const Level& fine = levels_[level];
    ++levels_[level].rows;
    while (level + 1 < levels_.size() && 2 * levels_[level + 1].rows < fine.rows) {
      const Pixels centre = 2 * levels_[level + 1].rows;
      const auto end = std::ranges::upper_bound(fine.tiles.y_cuts, centre);
      if (std::min(centre + Filter::reach + 1, *end) > fine.rows) return;
      std::array<const Sample*, 9> rows{};
      for (Pixels tap = 0; tap < kept_rows; ++tap) {
        rows[tap] = row(level, reflected(centre + tap - Filter::reach, end[-1], *end));
      }
      filter_down<Filter>(rows, sums_.data(), fine.width * colours_);
      finish_row(level + 1);
    }
  }

  void finish_row(std::size_t level) {
    const Level& fine = levels_[level - 1];
    const Pixels width = levels_[level].width;
    Sample* samples = row(level, levels_[level].rows);
    for (int colour = 0; colour < colours_; ++colour) {
      for (auto cut = fine.tiles.x_cuts.begin(); cut + 1 != fine.tiles.x_cuts.end(); ++cut) {
        filter_across<Filter>(&sums_[colour * fine.width], samples + (colour * width), cut[0],
                              cut[1]);
      }
    }
    if (colours_ == 3) {
      join_colours<Filter>(samples, pixels_.data(), width, mixes_);
    } else {
      for (Pixels x = 0; x < width; ++x) pixels_[x] = to_byte(Filter::rounded(samples[x]));
    }
    take_(level, pixels_.data());
    row_is_in(level);
  }

  int colours_;
  bool mixes_;
  TakeRow take_;
  std::vector<Level> levels_;
  std::vector<Sample> sums_;
  std::vector<std::uint8_t> pixels_;
};

}  // namespace

std::unique_ptr<WaveletHalver> WaveletHalver::make(const Wavelet& wavelet, Layout layout,
                                                   std::size_t coarsest, TakeRow take) {
  if (wavelet.is_reversible) {
    return std::make_unique<Cascade<Reversible>>(wavelet, layout, coarsest, std::move(take));
  }
  return std::make_unique<Cascade<Irreversible>>(wavelet, layout, coarsest, std::move(take));
}

}  // namespace platen::imaging
