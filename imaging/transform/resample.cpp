#include "imaging/transform/resample.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numbers>
#include <vector>

namespace platen::imaging {
namespace {

constexpr double lobes = 3;

/// Beyond this vertical reduction, rows are first averaged in groups, so that few need be kept.
constexpr double most_filtered_reduction = 4;

using Lanes = float __attribute__((vector_size(4 * sizeof(float))));

double lanczos(double x) {
  if (std::abs(x) >= lobes) return 0;
  if (x == 0) return 1;
  const double angle = x * std::numbers::pi;
  return lobes * std::sin(angle) * std::sin(angle / lobes) / (angle * angle);
}

/// A stretch of one axis, in pixels.
struct Span {
  double start;
  double length;
};

/// For each output position, the weights of `taps` consecutive source positions.
struct Filter {
  Pixels taps = 0;
  std::vector<Pixels> first;
  std::vector<float> weights;

  Filter(Pixels source_length, Span span, Pixels length) {
    const double step = span.length / static_cast<double>(length);
    const double width = std::max(step, 1.0);
    taps = std::min(static_cast<Pixels>(std::ceil(2 * lobes * width)), source_length);
    weights.resize(length * taps);
    for (Pixels i = 0; i < length; ++i) {
      const double centre = span.start + ((static_cast<double>(i) + 0.5) * step) - 0.5;
      const auto reach = static_cast<Pixels>(std::floor(centre - (lobes * width))) + 1;
      first.push_back(std::clamp<Pixels>(reach, 0, source_length - taps));
      float* own = &weights[i * taps];
      double sum = 0;
      for (Pixels tap = 0; tap < taps; ++tap) {
        own[tap] = static_cast<float>(lanczos((static_cast<double>(first[i] + tap) - centre) / width));
        sum += own[tap];
      }
      for (Pixels tap = 0; tap < taps; ++tap) own[tap] = static_cast<float>(own[tap] / sum);
    }
  }
};

std::uint8_t to_byte(float value) {
  return static_cast<std::uint8_t>(std::clamp(static_cast<int>(value + 0.5F), 0, 255));  // NOLINT(bugprone-incorrect-roundings): negatives are clamped.
}

/// `in` has room for one pixel more, since a pixel is read as four lanes whatever its channels.
template <int Channels>
void filter_row(const float* in, const Filter& filter, std::uint8_t* out) {
  const float* weights = filter.weights.data();
  for (const Pixels first : filter.first) {
    Lanes sum{};
    const float* pixel = in + (first * Channels);
    for (Pixels tap = 0; tap < filter.taps; ++tap, pixel += Channels) {
      Lanes samples;
      std::memcpy(&samples, pixel, sizeof samples);
      sum += samples * *weights++;
    }
    for (int c = 0; c < Channels; ++c) *out++ = to_byte(sum[c]);
  }
}

class Resampler final : public Rows {
 public:
  Resampler(RowsPointer source, Span across, Span down, Size size)
      : Rows(size, source->layout()),
        source_(std::move(source)),
        across_(source_->size().width, across, size.width),
        down_(source_->size().height, down, size.height),
        ring_(down_.taps * source_->row_bytes()),
        column_sums_(source_->row_bytes() + 4),
        out_(row_bytes()) {}

  const std::uint8_t* next() override {
    const std::size_t count = source_->row_bytes();
    const Pixels first = down_.first[row_];
    for (; rows_read_ < first + down_.taps; ++rows_read_) {
      std::copy_n(source_->next(), count, ring_row(rows_read_));
    }
    std::ranges::fill(column_sums_, 0.0F);
    for (Pixels tap = 0; tap < down_.taps; ++tap) {
      const float weight = down_.weights[(row_ * down_.taps) + tap];
      const float* __restrict in = ring_row(first + tap);
      float* __restrict sums = column_sums_.data();
      for (std::size_t i = 0; i < count; ++i) sums[i] += in[i] * weight;
    }
    ++row_;
    constexpr std::array by_channels{filter_row<1>, filter_row<2>, filter_row<3>, filter_row<4>};
    by_channels[layout().channels() - 1](column_sums_.data(), across_, out_.data());
    return out_.data();
  }

 private:
  float* ring_row(Pixels y) { return &ring_[(y % down_.taps) * source_->row_bytes()]; }

  RowsPointer source_;
  Filter across_;
  Filter down_;
  std::vector<float> ring_;  ///< The last source rows.
  std::vector<float> column_sums_;
  std::vector<std::uint8_t> out_;
  Pixels rows_read_ = 0;
  Pixels row_ = 0;
};

/// Each row is the mean of a group of the source's.
class RowAverager final : public Rows {
 public:
  RowAverager(RowsPointer source, Pixels group)
      : Rows({source->size().width, ceil_div(source->size().height, group)}, source->layout()),
        source_(std::move(source)),
        group_(group),
        rows_left_(source_->size().height),
        out_(row_bytes()) {}

  const std::uint8_t* next() override {
    const auto count = static_cast<std::uint32_t>(std::min(group_, rows_left_));
    rows_left_ -= count;
    std::vector<std::uint32_t> sums(out_.size(), count / 2);
    for (std::uint32_t row = 0; row < count; ++row) {
      std::transform(sums.begin(), sums.end(), source_->next(), sums.begin(), std::plus{});
    }
    std::ranges::transform(sums, out_.begin(),
                           [&](std::uint32_t sum) { return static_cast<std::uint8_t>(sum / count); });
    return out_.data();
  }

 private:
  RowsPointer source_;
  Pixels group_;
  Pixels rows_left_;
  std::vector<std::uint8_t> out_;
};

}  // namespace

RowsPointer resample(RowsPointer source, const Rect& area, Pixels subdivision, Size size) {
  const auto span = [](Pixels start, Pixels length, Pixels unit) {
    return Span{static_cast<double>(start) / static_cast<double>(unit),
                static_cast<double>(length) / static_cast<double>(unit)};
  };
  const double reduction =
      span(area.y, area.height, subdivision).length / static_cast<double>(size.height);
  const auto group = static_cast<Pixels>(std::ceil(reduction / most_filtered_reduction));
  if (group > 1) source = std::make_unique<RowAverager>(std::move(source), group);
  return std::make_unique<Resampler>(std::move(source), span(area.x, area.width, subdivision),
                                     span(area.y, area.height, subdivision * group), size);
}

std::size_t resample_memory(Size source, Size size, Layout layout) {
  constexpr auto taps = static_cast<std::size_t>(2 * lobes);
  constexpr auto rows = static_cast<std::size_t>(2 * lobes * most_filtered_reduction) + 2;
  const std::size_t weights = (std::max(source.width, size.width) + (4 * size.height)) * (taps + 2);
  return ((rows * layout.bytes(source.width)) + weights) * sizeof(float);
}

}  // namespace platen::imaging
