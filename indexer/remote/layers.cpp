#include "indexer/remote/layers.hpp"

#include <algorithm>

#include "imaging/transform/resample.hpp"
#include "imaging/transform/tone.hpp"

namespace platen::indexer {
namespace {

using imaging::Layout;
using imaging::RowsPointer;

constexpr int opaque = 255;

/// In the size of its box, and premultiplied.
RowsPointer rows_of(const Layer& layer, const imaging::RenderOptions& options) {
  iiif::Plan plan = layer.plan;
  plan.format = iiif::Format::png;  // Keeps alpha.
  const Size size = layer.box.size();
  if (plan.rotation.is_right_angle())
    plan.size = plan.rotation.quarter_turns() % 2 == 0 ? size : size.transposed();
  RowsPointer rows = imaging::premultiplied(imaging::render_rows(*layer.image, plan, options));
  const Size rendered = rows->size();
  return rendered == size ? std::move(rows)
                          : imaging::resample(std::move(rows), Rect::of(rendered), 1, size);
}

void paint(const std::uint8_t* from, Layout own, std::uint8_t* to, Layout layout, Pixels count) {
  for (; count > 0; --count, from += own.channels(), to += layout.channels()) {
    const int clear = own.alpha ? opaque - from[own.colours] : 0;
    for (int colour = 0; colour < layout.colours; ++colour) {
      const int below = ((to[colour] * clear) + (opaque / 2)) / opaque;
      to[colour] =
          static_cast<std::uint8_t>(std::min(from[own.colours == 1 ? 0 : colour] + below, opaque));
    }
  }
}

class Painted final : public imaging::Rows {
 public:
  Painted(Size size, Layout layout, std::vector<Layer> layers, imaging::RenderOptions options)
      : Rows(size, layout),
        layers_(std::move(layers)),
        options_(std::move(options)),
        sources_(layers_.size()),
        row_(row_bytes()) {}

  const std::uint8_t* next() override {
    std::ranges::fill(row_, opaque);
    const Rect row{0, y_++, size().width, 1};
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      const Rect& box = layers_[i].box;
      const Rect shown = box.clipped_to(row);
      RowsPointer& source = sources_[i];
      if (shown.empty()) {
        source.reset();
        continue;
      }
      if (!source) {
        source = rows_of(layers_[i], options_);
        for (Pixels above = box.y; above < 0; ++above) source->next();
      }
      paint(source->next() + source->layout().bytes(shown.x - box.x), source->layout(),
            row_.data() + layout().bytes(shown.x), layout(), shown.width);
    }
    return row_.data();
  }

 private:
  std::vector<Layer> layers_;
  imaging::RenderOptions options_;
  std::vector<RowsPointer> sources_;  ///< Only of the layers that the current row crosses.
  std::vector<std::uint8_t> row_;
  Pixels y_ = 0;
};

}  // namespace

RowsPointer painted(Size size, std::vector<Layer> layers, imaging::RenderOptions options) {
  const bool has_colour = std::ranges::any_of(layers, [](const Layer& layer) {
    return layer.image->layout().colours > 1 && layer.plan.quality == iiif::Quality::color;
  });
  return std::make_unique<Painted>(size, Layout{has_colour ? 3 : 1}, std::move(layers),
                                   std::move(options));
}

}  // namespace platen::indexer
