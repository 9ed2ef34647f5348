#include "indexer/illustrations/builtin/network.hpp"

#include <array>
#include <cstring>

#include "imaging/pixels/vector_code.hpp"
#include "support/error.hpp"

namespace platen::indexer {
namespace {

using imaging::GreyImage;
using Eight = float __attribute__((vector_size(32)));

constexpr std::string_view signature = "platen-net-1";
/// Each input cell is this many pixels square, one channel a pixel.
constexpr Pixels fold = 4;
// So many outputs, of so many cells, fill the processor's registers.
constexpr Pixels group = 16;
constexpr Pixels run_length = 4;
/// Zeros around a tensor, for the farthest that a kernel or the last run of a row reaches.
constexpr Pixels border = 4 * run_length;

/// Cell after cell, with its channels together.
struct Tensor {
  Tensor(Size of_size, Pixels of_channels)
      : size(of_size),
        channels(of_channels),
        values((size.width + (2 * border)) * (size.height + (2 * border)) * channels) {}

  [[nodiscard]] Pixels offset(Pixels x, Pixels y) const {
    return (((y + border) * (size.width + (2 * border))) + x + border) * channels;
  }
  [[nodiscard]] float* at(Pixels x, Pixels y) { return &values[offset(x, y)]; }
  [[nodiscard]] const float* at(Pixels x, Pixels y) const { return &values[offset(x, y)]; }

  Size size;
  Pixels channels;
  std::vector<float> values;
};

/// One group of outputs for one run of cells.
WIDE_WHERE_POSSIBLE void convolve_run(const Network::Layer& layer, const Tensor& in, Pixels first,
                                      Pixels x, Pixels y, Tensor& out) {
  std::array<std::array<Eight, 2>, run_length> sums{};
  const float* weights = &layer.weights[first * layer.kernel * layer.kernel * in.channels];
  const Pixels step = layer.stride * in.channels;
  for (Pixels tap = 0; tap < layer.kernel * layer.kernel; ++tap) {
    const auto shift = [&](Pixels place) { return (place - (layer.kernel / 2)) * layer.dilation; };
    const float* cells = in.at((x * layer.stride) + shift(tap % layer.kernel),
                               (y * layer.stride) + shift(tap / layer.kernel));
    for (Pixels channel = 0; channel < in.channels; ++channel, weights += group) {
      Eight low;
      Eight high;
      std::memcpy(&low, weights, sizeof low);
      std::memcpy(&high, weights + (group / 2), sizeof high);
      for (Pixels cell = 0; cell < run_length; ++cell) {
        sums[cell][0] += low * cells[(cell * step) + channel];
        sums[cell][1] += high * cells[(cell * step) + channel];
      }
    }
  }
  const auto finished = sums;  // Indexing by a variable would keep `sums` out of registers.
  for (Pixels cell = 0; cell < std::min(run_length, out.size.width - x); ++cell)
    std::memcpy(out.at(x + cell, y) + first, finished.at(cell).data(), group * sizeof(float));
}

Tensor convolved(const Network::Layer& layer, const Tensor& in) {
  Tensor out(in.size.reduced(layer.stride), std::ssize(layer.biases));
  for (Pixels y = 0; y < out.size.height; ++y) {
    for (Pixels first = 0; first < out.channels; first += group) {
      for (Pixels x = 0; x < out.size.width; x += run_length)
        convolve_run(layer, in, first, x, y, out);
    }
  }
  return out;
}

Tensor finished(const Network::Layer& layer, const Tensor& sums, const Tensor* added, float least) {
  Tensor out(added ? added->size : sums.size, sums.channels);
  for (Pixels y = 0; y < out.size.height; ++y) {
    for (Pixels x = 0; x < out.size.width; ++x) {
      const float* own =
          sums.at(x * sums.size.width / out.size.width, y * sums.size.height / out.size.height);
      float* cell = out.at(x, y);
      const float* other = added ? added->at(x, y) : cell;  // That is still zero.
      for (Pixels channel = 0; channel < out.channels; ++channel)
        cell[channel] = std::max(own[channel] + layer.biases[channel] + other[channel], least);
    }
  }
  return out;
}

void require(bool is_sound) {
  if (!is_sound) fail(Fault::bad_setting, "illustrations.weights: the file is not a detector's");
}

template <class Value>
std::vector<Value> take(std::string_view& file, std::size_t count) {
  require(file.size() >= count * sizeof(Value));
  std::vector<Value> values(count);
  file.copy(reinterpret_cast<char*>(values.data()), count * sizeof(Value));
  file.remove_prefix(count * sizeof(Value));
  return values;
}

Network::Layer take_layer(std::string_view& file, Pixels inputs) {
  const auto shape = take<std::int32_t>(file, 5);
  Network::Layer layer{shape[0], shape[1], shape[2], shape[3], shape[4]};
  require(layer.outputs >= 2 && layer.outputs <= 1024 && (layer.kernel == 1 || layer.kernel == 3) &&
          (layer.stride == 1 || layer.stride == 2) && layer.dilation >= 1 && layer.dilation <= 8);
  const auto scales = take<float>(file, layer.outputs);
  layer.biases = take<float>(file, layer.outputs);
  layer.biases.resize(ceil_div(layer.outputs, group) * group);
  const Pixels taps = layer.kernel * layer.kernel * inputs;
  const auto steps = take<std::int8_t>(file, taps * layer.outputs);
  layer.weights.resize(taps * layer.biases.size());
  for (Pixels i = 0; i < std::ssize(steps); ++i) {
    const Pixels output = i % layer.outputs;
    layer.weights[(((output / group * taps) + (i / layer.outputs)) * group) + (output % group)] =
        scales[output] * static_cast<float>(steps[i]);
  }
  return layer;
}

}  // namespace

Network::Network(std::string_view file) {
  require(file.starts_with(signature));
  file.remove_prefix(signature.size());
  const std::int32_t count = take<std::int32_t>(file, 1).front();
  while (std::ssize(layers_) < count) {
    Layer layer =
        take_layer(file, layers_.empty() ? fold * fold : std::ssize(layers_.back().biases));
    require(layer.added < 0 ||
            (layer.added < std::ssize(layers_) && layers_[layer.added].outputs == layer.outputs));
    layers_.push_back(std::move(layer));
  }
  require(count > 0 && file.empty());
}

Network::Maps Network::run(const GreyImage& page) const {
  Tensor ink(page.size.reduced(fold), fold * fold);
  for (Pixels y = 0; y < page.size.height; ++y) {
    for (Pixels x = 0; x < page.size.width; ++x)
      ink.at(x / fold, y / fold)[(y % fold * fold) + (x % fold)] = 1 - page.at(x, y);
  }
  std::vector<Tensor> outputs;
  for (const Layer& layer : layers_) {
    const Tensor sums = convolved(layer, outputs.empty() ? ink : outputs.back());
    outputs.push_back(finished(layer, sums, layer.added < 0 ? nullptr : &outputs[layer.added],
                               &layer == &layers_.back() ? -1e9F : 0));
  }
  const Tensor& last = outputs.back();
  Maps maps{GreyImage(last.size), GreyImage(last.size)};
  for (Pixels y = 0; y < last.size.height; ++y) {
    for (Pixels x = 0; x < last.size.width; ++x) {
      maps.inside.at(x, y) = last.at(x, y)[0];
      maps.picture.at(x, y) = last.at(x, y)[1];
    }
  }
  return maps;
}

}  // namespace platen::indexer
