#include "imaging/transform/resample.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numbers>
#include <vector>

#include "imaging/pixels/vector_code.hpp"

namespace platen::imaging {
namespace {

constexpr double lobes = 3;

/// Beyond this vertical reduction, rows are first averaged in groups, so that few need be kept.
constexpr double most_filtered_reduction = 4;

constexpr std::size_t stride = 32;
constexpr std::size_t batch = 4;

using Lanes = float __attribute__((vector_size(4 * sizeof(float))));
using WideLanes = float __attribute__((vector_size(8 * sizeof(float))));
using LooseLanes [[gnu::aligned(4), gnu::may_alias]] = WideLanes;

/// From a table, since computing the sines would be a twentieth of the time for a thumbnail.
double lanczos(double x) {
  constexpr std::size_t steps = 1024;
  static const auto table = [] {
    std::array<double, (3 * steps) + 1> values{1};
    for (std::size_t i = 1; i < 3 * steps; ++i) {
      const double angle = std::numbers::pi * static_cast<double>(i) / steps;
      values.at(i) = lobes * std::sin(angle) * std::sin(angle / lobes) / (angle * angle);
    }
    return values;
  }();
  if (std::abs(x) >= lobes) return 0;
  const double place = std::abs(x) * steps;
  const auto below = static_cast<std::size_t>(place);
  return table.at(below) +
         ((place - static_cast<double>(below)) * (table.at(below + 1) - table.at(below)));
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
        own[tap] =
            static_cast<float>(lanczos((static_cast<double>(first[i] + tap) - centre) / width));
        sum += own[tap];
      }
      for (Pixels tap = 0; tap < taps; ++tap) own[tap] = static_cast<float>(own[tap] / sum);
    }
  }
};

/// The weighted sum of `taps` rows. It goes on to a whole number of strides, so the rows have room
/// to spare.
WIDE_WHERE_POSSIBLE void filter_down(const float* const* rows, const float* weights, Pixels taps,
                                     float* __restrict out, std::size_t count) {
  for (std::size_t start = 0; start < count; start += stride) {
    std::array<WideLanes, stride / 8> sums{};
    for (Pixels tap = 0; tap < taps; ++tap) {
      for (std::size_t i = 0; i < sums.size(); ++i) {
        sums[i] += *reinterpret_cast<const LooseLanes*>(rows[tap] + start + (8 * i)) * weights[tap];
      }
    }
    for (std::size_t i = 0; i < sums.size(); ++i)
      *reinterpret_cast<LooseLanes*>(out + start + (8 * i)) = sums[i];
  }
}

/// Filters `batch` rows at once, `in_step` and `out_step` apart, so that each weight is loaded once
/// and the sums do not wait for one another. A pixel is read and written as four lanes whatever its
/// channels.
WIDE_WHERE_POSSIBLE void filter_across(const float* in, std::size_t in_step, const Filter& filter,
                                       Pixels channels, float* out, std::size_t out_step) {
  const Pixels taps = filter.taps;
  const float* weights = filter.weights.data();
  for (const Pixels first : filter.first) {
    std::array<Lanes, batch> sums{};
    for (Pixels tap = 0; tap < taps; ++tap) {
      const float* pixel = in + ((first + tap) * channels);
      for (std::size_t row = 0; row < batch; ++row) {
        Lanes samples;
        std::memcpy(&samples, pixel + (row * in_step), sizeof samples);
        sums[row] += samples * weights[tap];
      }
    }
    for (std::size_t row = 0; row < batch; ++row)
      std::memcpy(out + (row * out_step), &sums[row], sizeof(Lanes));
    out += channels;
    weights += taps;
  }
}

WIDE_WHERE_POSSIBLE void to_floats(const std::uint8_t* __restrict in, float* __restrict out,
                                   std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) out[i] = in[i];
}

WIDE_WHERE_POSSIBLE void to_bytes(const float* __restrict in, std::uint8_t* __restrict out,
                                  std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const float raised = in[i] + 0.5F;
    out[i] = static_cast<std::uint8_t>(std::clamp(static_cast<int>(raised), 0, 255));
  }
}

class Resampler final : public Rows {
 public:
  Resampler(RowsPointer source, Span across, Span down, Size size)
      : Rows(size, source->layout()),
        source_(std::move(source)),
        across_(source_->size().width, across, size.width),
        down_(source_->size().height, down, size.height),
        ring_((down_.taps * source_->row_bytes()) + stride),
        tap_rows_(down_.taps),
        column_sums_(batch * (source_->row_bytes() + stride)),
        sums_(batch * (row_bytes() + stride)),
        out_(row_bytes()) {}

  const std::uint8_t* next() override {
    const std::size_t in_step = column_sums_.size() / batch;
    const std::size_t out_step = sums_.size() / batch;
    if (row_ % batch == 0) {
      for (Pixels y = row_; y < std::min<Pixels>(row_ + batch, size().height); ++y) {
        sum_columns(y, &column_sums_[(y - row_) * in_step]);
      }
      filter_across(column_sums_.data(), in_step, across_, layout().channels(), sums_.data(),
                    out_step);
    }
    to_bytes(&sums_[(row_++ % batch) * out_step], out_.data(), out_.size());
    return out_.data();
  }

 private:
  void sum_columns(Pixels y, float* out) {
    const std::size_t count = source_->row_bytes();
    const Pixels first = down_.first[y];
    for (; rows_read_ < first + down_.taps; ++rows_read_) {
      to_floats(source_->next(), ring_row(rows_read_), count);
    }
    for (Pixels tap = 0; tap < down_.taps; ++tap) tap_rows_[tap] = ring_row(first + tap);
    filter_down(tap_rows_.data(), &down_.weights[y * down_.taps], down_.taps, out, count);
  }

  float* ring_row(Pixels y) { return &ring_[(y % down_.taps) * source_->row_bytes()]; }

  RowsPointer source_;
  Filter across_;
  Filter down_;
  std::vector<float> ring_;  ///< The last source rows.
  std::vector<const float*> tap_rows_;
  std::vector<float> column_sums_;
  std::vector<float> sums_;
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
      const std::uint8_t* in = source_->next();
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += in[i];
    }
    std::ranges::transform(sums, out_.begin(), [&](std::uint32_t sum) {
      return static_cast<std::uint8_t>(sum / count);
    });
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
  constexpr auto rows = static_cast<std::size_t>(2 * lobes * most_filtered_reduction) + 1 + batch;
  const std::size_t weights = (std::max(source.width, size.width) + (4 * size.height)) * (taps + 2);
  return ((rows * layout.bytes(source.width)) + (batch * layout.bytes(size.width)) + weights) *
         sizeof(float);
}

}  // namespace platen::imaging
