#include "indexer/articles/headlines/model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "support/embedded_file.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

PLATEN_EMBED(platen_headline_model);

namespace platen::indexer {
namespace {

/// Text, the start of a headline, and its other lines.
constexpr std::size_t classes = 3;

}  // namespace

std::string_view builtin_headline_model() {
  return {platen_headline_model_start, platen_headline_model_end};
}

// All little-endian: the three counts, and then for each unit of each network its bias and weights.
HeadlineModel::HeadlineModel(std::string_view file) : sha256_(sha256_hex(file)) {
  std::array<std::uint16_t, 4> counts{};
  if (file.size() > sizeof counts) std::memcpy(counts.data(), file.data(), sizeof counts);
  networks_ = counts[0];
  inputs_ = counts[1];
  hidden_ = counts[2];
  const std::size_t count = networks_ * ((hidden_ * (inputs_ + 1)) + (classes * (hidden_ + 1)));
  if (count == 0 || file.size() != sizeof counts + (count * sizeof(float)))
    fail(Fault::bad_setting, "the model is not a file from scripts/headlines/train");
  weights_.resize(count);
  std::memcpy(weights_.data(), &file[sizeof counts], count * sizeof(float));
}

HeadlineModel::Odds HeadlineModel::judge(const Features& features) const {
  if (features.size() != inputs_)
    fail(Fault::bad_setting, "the model was trained for another release");
  Odds odds;
  auto weight = weights_.begin();
  std::vector<double> hidden(hidden_);
  for (std::size_t network = 0; network < networks_; ++network) {
    for (double& unit : hidden) {
      unit = *weight++;
      for (const auto& [name, value] : features) unit += *weight++ * value;
      unit = std::max(unit, 0.0);
    }
    std::array<double, classes> shares{};
    double total = 0;
    for (double& share : shares) {
      share = *weight++;
      for (const double unit : hidden) share += *weight++ * unit;
      total += share = std::exp(std::clamp(share, -50.0, 50.0));
    }
    odds.starts += shares[1] / total / static_cast<double>(networks_);
    odds.continues += shares[2] / total / static_cast<double>(networks_);
  }
  return odds;
}

}  // namespace platen::indexer
