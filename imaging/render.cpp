#include "imaging/render.hpp"

#include "imaging/encode/encoder_memory.hpp"
#include "imaging/encode/encoders.hpp"
#include "imaging/transform/resample.hpp"
#include "imaging/transform/rotate.hpp"
#include "imaging/transform/tone.hpp"
#include "imaging/transform/window_rows.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::imaging {
namespace {

using iiif::Format;
using iiif::Quality;

/// A plan in the master's own terms. Mirroring and quarter turns are part of the view, so they
/// happen as the strips are read.
struct Source {
  Window window;
  Pixels factor = 1;
  Rect exact;  ///< The region in the viewed window, in units of 1/factor pixel.
  Size size;   ///< The scaled size in the view.
  bool needs_resampling = false;
};

Source locate(const Master& master, const iiif::Plan& plan) {
  const Orientation upright = master.orientation();
  const Size stored_size = upright.apply(plan.size);
  const iiif::SourceWindow chosen = iiif::choose_source_window(
      master.levels(), upright.to_stored(plan.region, master.levels().front().size), stored_size);

  Orientation view = plan.rotation.mirrored ? upright.mirrored() : upright;
  if (plan.rotation.is_right_angle()) view = view.turned(plan.rotation.quarter_turns());
  const Pixels factor = master.levels()[chosen.level].factor;
  const Size subdivided{chosen.pixels.width * factor, chosen.pixels.height * factor};
  return {{&master, chosen.level, chosen.pixels, view},
          factor,
          view.to_view(chosen.exact, subdivided),
          view.apply(stored_size),
          chosen.needs_resampling};
}

std::optional<std::string> stored_jpeg(const Source& source, const iiif::Plan& plan) {
  const Window& window = source.window;
  if (plan.format != Format::jpg || plan.quality != Quality::color || source.needs_resampling ||
      !plan.rotation.is_right_angle() || window.view != Orientation{}) {
    return std::nullopt;
  }
  return window.master->stored_jpeg(window.level, window.pixels);
}

RowsPointer transform(const Source& source, const iiif::Plan& plan, const RenderOptions& options) {
  const bool keeps_alpha = iiif::facts_of(plan.format).has_alpha;
  RowsPointer rows = window_rows(source.window, options.blocks, options.checkpoint);
  if (!keeps_alpha) rows = flatten_on_white(std::move(rows));
  if (plan.quality != Quality::color) rows = to_gray(std::move(rows));
  if (source.needs_resampling) {
    rows = unpremultiplied(
        resample(premultiplied(std::move(rows)), source.exact, source.factor, source.size));
  }
  if (!plan.rotation.is_right_angle()) {
    const double degrees =
        static_cast<double>(plan.rotation.degrees.billionths) / iiif::Decimal::one;
    rows = rotate(std::move(rows), degrees, plan.rotated_size(), options.scratch_folder);
    if (!keeps_alpha) rows = flatten_on_white(std::move(rows));
  }
  if (plan.quality == Quality::bitonal) rows = to_bitonal(std::move(rows));
  return rows;
}

std::size_t memory_for(const Source& source, const iiif::Plan& plan) {
  const Window& window = source.window;
  const Master& master = *window.master;
  Pixels largest_strip = 0;
  for (const Rect& strip : window.strips()) {
    largest_strip = std::max(largest_strip, strip.size().area());
  }
  const std::size_t copies = window.view == Orientation{} ? 1 : 2;
  std::size_t memory =
      (copies * master.layout().bytes(largest_strip)) + encoder_memory(plan, master.layout());
  if (source.needs_resampling) {
    memory +=
        resample_memory(window.view.apply(window.pixels.size()), source.size, master.layout());
  }
  if (!plan.rotation.is_right_angle()) memory += rotate_memory(plan.rotated_size());
  return memory;
}

}  // namespace

Spool render(const Master& master, const iiif::Plan& plan, const RenderOptions& options) {
  const Source source = locate(master, plan);
  if (auto stored = stored_jpeg(source, plan)) return Spool::holding(std::move(*stored));

  const MemoryClaim memory(memory_for(source, plan), "This image");
  const RowsPointer rows = transform(source, plan, options);
  Spool out = Spool::in(options.scratch_folder);
  if (plan.format == Format::jpg) {
    write_jpeg(*rows, options.quality, out);
  } else if (plan.format == Format::pdf) {
    write_pdf(*rows, options.quality, out);
  } else {
    write_with_vips(
        *rows,
        {plan.format, options.quality, plan.quality == Quality::bitonal, options.scratch_folder},
        out);
  }
  out.shrink_to_fit();
  return out;
}

RowsPointer render_rows(const Master& master, const iiif::Plan& plan,
                        const RenderOptions& options) {
  return transform(locate(master, plan), plan, options);
}

std::optional<std::string> embedded_jpeg(const Master& master, const iiif::Plan& plan) {
  return stored_jpeg(locate(master, plan), plan);
}

RenderCost estimate_cost(const Master& master, const iiif::Plan& plan) {
  const Source source = locate(master, plan);
  const Window& window = source.window;
  return {memory_for(source, plan), window.pixels.size().area(),
          master.must_unpack(window.level) ? std::optional(window.level) : std::nullopt};
}

}  // namespace platen::imaging
