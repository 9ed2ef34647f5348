#include "imaging/jpeg2000/worker/interleave.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

/// The usual case, apart because compilers make it several times faster.
void interleave_rgb(const std::int32_t* __restrict red, const std::int32_t* __restrict green,
                    const std::int32_t* __restrict blue, std::uint8_t* __restrict out,
                    Pixels count) {
  for (Pixels x = 0; x < count; ++x) {
    out[3 * x] = static_cast<std::uint8_t>(red[x]);
    out[(3 * x) + 1] = static_cast<std::uint8_t>(green[x]);
    out[(3 * x) + 2] = static_cast<std::uint8_t>(blue[x]);
  }
}

/// Fills every `stride`th sample. A subsampled value is repeated.
template <class Sample>
void spread(const Component& component, const Plane& plane, const Rect& pixels, Pixels y,
            Sample* out, std::size_t stride) {
  const int shift = component.bits - sample_bits(component);
  const std::int32_t middle = 1 << (sample_bits(component) - 1);
  const Rect own = reduced(pixels, component.step);
  if (own.empty()) {  // A sliver of a tile can have no chroma samples at all.
    for (Pixels x = 0; x < pixels.width; ++x) out[x * stride] = static_cast<Sample>(middle);
    return;
  }
  const auto own_index = [](Pixels position, Pixels step, Pixels start) {
    return step == 1 ? position - start : std::max<Pixels>((position / step) - start, 0);
  };
  const std::int32_t offset = component.is_signed ? middle : 0;
  const std::int32_t* row =
      plane.samples.get() + (own_index(pixels.y + y, component.step.height, own.y) * own.width);
  for (Pixels x = 0; x < pixels.width; ++x) {
    const std::int32_t sample = row[own_index(pixels.x + x, component.step.width, own.x)];
    out[x * stride] = static_cast<Sample>((sample >> shift) + offset);
  }
}

}  // namespace

void check_planes(const Job& job, std::span<const Plane> planes) {
  const auto fits = [&](const Component& component, const Plane& plane) {
    return plane.size == reduced(job.pixels, component.step).size();
  };
  if (!std::ranges::equal(job.components(), planes, fits)) {
    fail(Fault::damaged_file, "the decoded components do not match the header");
  }
}

void interleave_row(const Job& job, std::span<const Plane> planes, Pixels y, void* out) {
  const auto components = job.components();
  const auto is_plain = [](const Component& c) {
    return c.bits <= 8 && !c.is_signed && c.step == Size{1, 1};
  };
  if (components.size() == 3 && std::ranges::all_of(components, is_plain)) {
    const auto row = [&](int c) { return planes[c].samples.get() + (y * job.pixels.width); };
    interleave_rgb(row(0), row(1), row(2), static_cast<std::uint8_t*>(out), job.pixels.width);
    return;
  }
  const auto spread_all = [&](auto* samples) {
    for (std::size_t c = 0; c < components.size(); ++c) {
      spread(components[c], planes[c], job.pixels, y, samples + c, components.size());
    }
  };
  if (bytes_per_sample(components) == 1) {
    spread_all(static_cast<std::uint8_t*>(out));
  } else {
    spread_all(static_cast<std::uint16_t*>(out));
  }
}

}  // namespace platen::imaging::jpeg2000
