#include "imaging/colour/converter.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <vector>

#include <fmt/core.h>
#include <lcms2.h>

#include "support/concurrency/once_cache.hpp"
#include "support/hash.hpp"

namespace platen::imaging {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Transform = std::shared_ptr<void>;

cmsUInt32Number lcms_format(ColourModel model, bool alpha, int bits) {
  cmsUInt32Number type = PT_RGB;
  if (model == ColourModel::gray) type = PT_GRAY;
  if (model == ColourModel::cmyk) type = PT_CMYK;
  return COLORSPACE_SH(type) | CHANNELS_SH(static_cast<int>(model)) | EXTRA_SH(alpha ? 1 : 0) |
         BYTES_SH(bits / 8);
}

Profile output_profile(bool gray) {
  Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
  if (!gray) return srgb;
  const auto* curve = static_cast<const cmsToneCurve*>(cmsReadTag(srgb.get(), cmsSigRedTRCTag));
  return {cmsCreateGrayProfile(cmsD50_xyY(), curve), cmsCloseProfile};
}

Transform make_transform(const ColourSpace& space, int bits) {
  const Profile input(cmsOpenProfileFromMem(space.profile.data(),
                                            static_cast<cmsUInt32Number>(space.profile.size())),
                      cmsCloseProfile);
  if (!input) return nullptr;
  const bool gray = space.model == ColourModel::gray;
  const bool alpha = space.alpha != Alpha::none;
  // Without its one-pixel cache a transform may be shared between threads. The optimisations for
  // 16 bits resample the curves, which is wrong in the shadows of a linear profile.
  const cmsUInt32Number flags = cmsFLAGS_NOCACHE | (alpha ? cmsFLAGS_COPY_ALPHA : 0) |
                                (bits == 16 ? cmsFLAGS_CLUT_PRE_LINEARIZATION : 0) |
                                (gray ? cmsFLAGS_NOOPTIMIZE : 0);
  void* transform = cmsCreateTransform(
      input.get(), lcms_format(space.model, alpha, bits), output_profile(gray).get(),
      lcms_format(gray ? ColourModel::gray : ColourModel::rgb, alpha, 8), INTENT_PERCEPTUAL, flags);
  if (transform == nullptr) return nullptr;
  return {transform, cmsDeleteTransform};
}

/// sRGB has many profiles. Applying one would cost time, add rounding, and rule out sending a
/// TIFF's tiles as they are.
bool is_srgb(const ColourSpace& space) {
  if (space.model == ColourModel::cmyk) return false;
  const Transform transform = make_transform({space.model, Alpha::none, space.profile}, 8);
  if (!transform) return false;
  constexpr std::array<std::uint8_t, 6> steps{16, 48, 96, 144, 192, 240};
  std::vector<std::uint8_t> probe;
  for (const auto red : steps) {
    for (const auto green : steps) {
      for (const auto blue : steps) probe.insert(probe.end(), {red, green, blue});
    }
  }
  std::vector<std::uint8_t> result(probe.size());
  cmsDoTransform(transform.get(), probe.data(), result.data(),
                 static_cast<cmsUInt32Number>(probe.size() / space.colours()));
  return std::ranges::equal(probe, result, [](int a, int b) { return std::abs(a - b) <= 2; });
}

/// The pages of a book share a profile, and a transform takes up to 100 ms to make.
Transform shared_transform(const ColourSpace& space, int bits) {
  if (space.profile.empty()) return nullptr;
  using Cache = OnceCache<const Transform>;
  static Cache transforms(32);
  const std::string key = fmt::format("{} {} {} {}", sha256_hex(space.profile), space.colours(),
                                      space.channels(), bits);
  return *transforms.get(key, [&] {
    return Cache::Made{
        std::make_shared<Transform>(is_srgb(space) ? nullptr : make_transform(space, bits)), 1};
  });
}

std::uint8_t narrow(std::uint8_t sample) {
  return sample;
}

std::uint8_t narrow(std::uint16_t sample) {
  return static_cast<std::uint8_t>((sample + 128) / 257);
}

template <class Sample>
void convert_plainly(const Sample* in, std::uint8_t* out, Pixels count, const ColourSpace& space) {
  if (space.model != ColourModel::cmyk) {
    std::transform(in, in + (count * space.channels()), out, [](Sample s) { return narrow(s); });
    return;
  }
  // Without a profile, each ink takes its share of the light, as in browsers.
  for (Pixels i = 0; i < count; ++i, in += space.channels()) {
    const int light = 255 - narrow(in[3]);
    for (int c = 0; c < 3; ++c) {
      *out++ = static_cast<std::uint8_t>((((255 - narrow(in[c])) * light) + 127) / 255);
    }
    if (space.alpha != Alpha::none) *out++ = narrow(in[4]);
  }
}

}  // namespace

ColourConverter::ColourConverter(const ColourSpace& space, int bits)
    : space_{space.model, space.alpha, {}},
      bits_(bits),
      transform_(shared_transform(space, bits)) {}

bool ColourConverter::changes_nothing() const {
  return !transform_ && bits_ == 8 && space_.model != ColourModel::cmyk &&
         space_.alpha != Alpha::premultiplied;
}

void ColourConverter::convert(const void* samples, std::uint8_t* out, Pixels count) const {
  if (transform_) {
    cmsDoTransform(transform_.get(), samples, out, static_cast<cmsUInt32Number>(count));
  } else if (bits_ == 8) {
    convert_plainly(static_cast<const std::uint8_t*>(samples), out, count, space_);
  } else {
    convert_plainly(static_cast<const std::uint16_t*>(samples), out, count, space_);
  }
  if (space_.alpha == Alpha::premultiplied) unpremultiply(out, count, output());
}

void unpremultiply(std::uint8_t* pixels, Pixels count, Layout layout) {
  for (Pixels i = 0; i < count; ++i, pixels += layout.channels()) {
    const int alpha = pixels[layout.colours];
    if (alpha == 0 || alpha == 255) continue;
    for (int c = 0; c < layout.colours; ++c) {
      pixels[c] =
          static_cast<std::uint8_t>(std::min(((pixels[c] * 255) + (alpha / 2)) / alpha, 255));
    }
  }
}

}  // namespace platen::imaging
