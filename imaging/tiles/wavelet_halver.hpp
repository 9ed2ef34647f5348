#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "imaging/readers/reader.hpp"

namespace platen::imaging {

/// Makes the coarser levels of a JPEG 2000 from the rows of the finest, with the file's own
/// low-pass filter. That gives the pixels that decoding each level would, in a tenth of the time.
class WaveletHalver {
 public:
  using TakeRow = std::function<void(std::size_t level, const std::uint8_t* pixels)>;

  /// `take` gets the rows of levels 1 to `coarsest`, each level's in order. `layout` has no alpha.
  static std::unique_ptr<WaveletHalver> make(const Wavelet& wavelet, Layout layout,
                                             std::size_t coarsest, TakeRow take);
  virtual ~WaveletHalver() = default;

  virtual void add_row(const std::uint8_t* pixels) = 0;
};

}  // namespace platen::imaging
