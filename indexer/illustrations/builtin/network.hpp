#pragma once

#include <string_view>
#include <vector>

#include "imaging/pictures/grey_image.hpp"

namespace platen::indexer {

/// The small convolutional network that scripts/detector trains and describes.
class Network {
 public:
  /// The sides of a page must be multiples of this.
  static constexpr Pixels grain = 32;

  /// Logits, with a value for each 8 x 8 pixels.
  struct Maps {
    imaging::GreyImage inside;   ///< That the cell lies in a picture or an ornament.
    imaging::GreyImage picture;  ///< That it is then a picture.
  };

  struct Layer {
    std::int32_t outputs;
    std::int32_t kernel;
    std::int32_t stride;
    std::int32_t dilation;
    std::int32_t added;
    std::vector<float> biases;
    std::vector<float> weights;  ///< By group of outputs, row, column, input and output.
  };

  /// Throws Fault::bad_setting if `file` is not such a network.
  explicit Network(std::string_view file);

  [[nodiscard]] Maps run(const imaging::GreyImage& page) const;

 private:
  std::vector<Layer> layers_;
};

/// The bytes of the network that is compiled into the program.
std::string_view builtin_weights();

}  // namespace platen::indexer
