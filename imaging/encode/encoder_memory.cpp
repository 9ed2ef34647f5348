// The figures are peaks of address space, measured on noise, sharp and enlarged, with libvips 8.14
// and rounded up.

#include "imaging/encode/encoder_memory.hpp"

#include <algorithm>

#include "support/io/spool.hpp"

namespace platen::imaging {
namespace {

constexpr std::size_t mb = std::size_t{1} << 20;

/// Transparency is coded without loss, which takes more the less regular it is.
std::size_t webp_bytes_a_pixel(const iiif::Plan& plan, Layout master) {
  if (master.alpha) return 44;
  return plan.quality == iiif::Quality::bitonal || !plan.rotation.is_right_angle() ? 26 : 12;
}

/// The histogram from which the palette is chosen grows with the number of colours, up to a limit.
std::size_t gif_memory(std::size_t pixels) {
  return (24 * pixels) + std::min(110 * pixels, 140 * mb);
}

}  // namespace

std::size_t encoder_memory(const iiif::Plan& plan, Layout master) {
  using iiif::Format;
  const Size size = plan.rotated_size();
  // An encoder that works on strips keeps several copies of one, and a low picture is one strip.
  const auto strips = [&](Pixels copies, Pixels most_rows) -> std::size_t {
    return 4 * size.width * std::min(copies * size.height, most_rows);
  };
  constexpr std::size_t spools = 2 * Spool::memory_limit;
  switch (plan.format) {
    case Format::webp: return spools + (size.area() * webp_bytes_a_pixel(plan, master));
    case Format::gif: return spools + gif_memory(size.area());
    case Format::jp2: return spools + strips(3, 1280) + (24 * mb);
    case Format::tif: return spools + strips(4, 640);
    case Format::png: return spools + strips(2, 512);
    default: return spools + strips(1, 32);
  }
}

}  // namespace platen::imaging
