#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/articles/headlines/features.hpp"

namespace platen::indexer {

/// The bytes of the model that is compiled into the program.
std::string_view builtin_headline_model();

/// Tells headlines from other lines. It is the mean of a few small networks and of boosted trees,
/// from scripts/headlines/train.
class HeadlineModel {
 public:
  struct Probabilities {
    double starts = 0;     ///< That the line is the first of a headline.
    double continues = 0;  ///< That it goes on with a headline in the line above.
  };

  /// Throws Fault::bad_setting if `file` does not hold such a model.
  explicit HeadlineModel(std::string_view file);

  [[nodiscard]] const std::string& sha256() const { return sha256_; }
  /// Throws Fault::bad_setting if the model was trained on other features.
  [[nodiscard]] Probabilities predict(const Features& features) const;

 private:
  /// For text, the start of a headline, its other lines, and the line under it.
  using Scores = std::array<double, 4>;
  using Cursor = std::vector<float>::const_iterator;

  [[nodiscard]] Scores run_network(const Features& features, Cursor& weight) const;
  [[nodiscard]] Scores run_trees(const Features& features, Cursor tree) const;

  std::string sha256_;
  std::size_t networks_ = 0;
  std::size_t inputs_ = 0;
  std::size_t hidden_ = 0;
  std::size_t trees_ = 0;
  std::vector<float> weights_;
};

}  // namespace platen::indexer
