#include "indexer/articles/headlines/model.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "support/embedded_file.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

PLATEN_EMBED(platen_headline_model);

namespace platen::indexer {
namespace {

constexpr std::size_t splits = 15;
constexpr std::size_t numbers_in_a_tree = (2 * splits) + splits + 1;

}  // namespace

std::string_view builtin_headline_model() {
  return {platen_headline_model_start, platen_headline_model_end};
}

// All little-endian: four counts, and then floats. For each unit of each network, its bias and
// weights. For each tree, by levels, the feature and limit of each split, and then its leaves. The
// trees take turns among the classes.
HeadlineModel::HeadlineModel(std::string_view file) : sha256_(sha256_hex(file)) {
  std::array<std::uint16_t, 4> counts{};
  if (file.size() > sizeof counts) std::memcpy(counts.data(), file.data(), sizeof counts);
  networks_ = counts[0];
  inputs_ = counts[1];
  hidden_ = counts[2];
  trees_ = counts[3];
  const std::size_t count =
      (networks_ * ((hidden_ * (inputs_ + 1)) + (Scores().size() * (hidden_ + 1)))) +
      (trees_ * numbers_in_a_tree);
  if (networks_ == 0 || file.size() != sizeof counts + (count * sizeof(float)))
    fail(Fault::bad_setting, "the model is not a file from scripts/headlines/train");
  weights_.resize(count);
  std::memcpy(weights_.data(), &file[sizeof counts], count * sizeof(float));
}

HeadlineModel::Scores HeadlineModel::run_network(const Features& features, Cursor& weight) const {
  std::vector<double> hidden(hidden_);
  for (double& unit : hidden) {
    unit = *weight++;
    for (const auto& [name, value] : features) unit += *weight++ * value;
  }
  Scores scores{};
  for (double& score : scores) {
    score = *weight++;
    for (const double unit : hidden) score += *weight++ * std::max(unit, 0.0);
  }
  return scores;
}

HeadlineModel::Scores HeadlineModel::run_trees(const Features& features, Cursor tree) const {
  Scores scores{};
  for (std::size_t number = 0; number < trees_; ++number, tree += numbers_in_a_tree) {
    std::size_t node = 0;
    while (node < splits) {
      const auto value = static_cast<float>(features.at(std::lround(tree[2 * node])).second);
      node = (2 * node) + (value <= tree[(2 * node) + 1] ? 1 : 2);
    }
    scores.at(number % scores.size()) += tree[splits + node];
  }
  return scores;
}

HeadlineModel::Probabilities HeadlineModel::predict(const Features& features) const {
  if (features.size() != inputs_)
    fail(Fault::bad_setting, "the model was trained for another release");
  Scores shares{};
  const auto add = [&](Scores scores, double weight) {
    double total = 0;
    for (double& score : scores) total += score = std::exp(std::clamp(score, -50.0, 50.0));
    for (std::size_t i = 0; i < scores.size(); ++i) shares.at(i) += weight * scores.at(i) / total;
  };
  auto weight = weights_.begin();
  for (std::size_t network = 0; network < networks_; ++network)
    add(run_network(features, weight), 0.5 / static_cast<double>(networks_));
  add(run_trees(features, weight), 0.5);
  const auto [text, starts, continues, follows] = shares;
  return {starts, continues / (starts + continues + follows)};
}

}  // namespace platen::indexer
