#include "imaging/transform/tone.hpp"

#include <algorithm>
#include <vector>

#include "imaging/colour/converter.hpp"

namespace platen::imaging {
namespace {

using Byte = std::uint8_t;

/// Calls `change(in, out)` for each pixel.
template <class Change>
class PixelStep final : public Rows {
 public:
  PixelStep(RowsPointer source, Layout layout, Change change)
      : Rows(source->size(), layout),
        source_(std::move(source)),
        change_(change),
        out_(row_bytes()) {}

  const Byte* next() override {
    const Byte* in = source_->next();
    const int in_channels = source_->layout().channels();
    const std::size_t out_channels = layout().channels();
    for (std::size_t i = 0; i < out_.size(); i += out_channels, in += in_channels) {
      change_(in, &out_[i]);
    }
    return out_.data();
  }

 private:
  RowsPointer source_;
  Change change_;
  std::vector<Byte> out_;
};

template <class Change>
RowsPointer each_pixel(RowsPointer source, Layout layout, Change change) {
  return std::make_unique<PixelStep<Change>>(std::move(source), layout, change);
}

int share(int value, int alpha) {
  return ((value * alpha) + 127) / 255;
}

}  // namespace

RowsPointer flatten_on_white(RowsPointer source) {
  if (!source->layout().alpha) return source;
  const int colours = source->layout().colours;
  return each_pixel(std::move(source), {colours, false}, [colours](const Byte* in, Byte* out) {
    for (int c = 0; c < colours; ++c)
      out[c] = static_cast<Byte>(255 - share(255 - in[c], in[colours]));
  });
}

RowsPointer premultiplied(RowsPointer source) {
  const Layout layout = source->layout();
  if (!layout.alpha) return source;
  return each_pixel(std::move(source), layout,
                    [colours = layout.colours](const Byte* in, Byte* out) {
                      for (int c = 0; c < colours; ++c)
                        out[c] = static_cast<Byte>(share(in[c], in[colours]));
                      out[colours] = in[colours];
                    });
}

RowsPointer unpremultiplied(RowsPointer source) {
  const Layout layout = source->layout();
  if (!layout.alpha) return source;
  return each_pixel(std::move(source), layout, [layout](const Byte* in, Byte* out) {
    std::copy_n(in, layout.channels(), out);
    unpremultiply(out, 1, layout);
  });
}

RowsPointer to_gray(RowsPointer source) {
  if (source->layout().colours == 1) return source;
  const bool alpha = source->layout().alpha;
  return each_pixel(std::move(source), {1, alpha}, [alpha](const Byte* in, Byte* out) {
    out[0] = static_cast<Byte>(((77 * in[0]) + (150 * in[1]) + (29 * in[2]) + 128) >> 8);  // BT.601
    if (alpha) out[1] = in[3];
  });
}

RowsPointer to_bitonal(RowsPointer source) {
  source = to_gray(std::move(source));
  const Layout layout = source->layout();
  // A fixed threshold, so that neighbouring tiles agree.
  return each_pixel(std::move(source), layout, [layout](const Byte* in, Byte* out) {
    for (int c = 0; c < layout.channels(); ++c) out[c] = in[c] < 128 ? 0 : 255;
  });
}

}  // namespace platen::imaging
