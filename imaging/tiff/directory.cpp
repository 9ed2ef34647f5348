#include "imaging/tiff/directory.hpp"

#include <array>
#include <cstdlib>

#include "imaging/readers/reader.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

constexpr int most_samples = 256;

std::optional<ColourModel> model_of(const Directory& directory) {
  switch (directory.photometric) {
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_MINISWHITE: return ColourModel::gray;
    case PHOTOMETRIC_YCBCR:  // libtiff converts it.
    case PHOTOMETRIC_PALETTE:
    case PHOTOMETRIC_RGB: return ColourModel::rgb;
    case PHOTOMETRIC_SEPARATED: return ColourModel::cmyk;
    default: return std::nullopt;
  }
}

Alpha first_extra_sample(const Handle& handle) {
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  if (TIFFGetField(handle.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds) == 0 || count == 0) {
    return Alpha::none;
  }
  if (kinds[0] == EXTRASAMPLE_ASSOCALPHA) return Alpha::premultiplied;
  return kinds[0] == EXTRASAMPLE_UNASSALPHA ? Alpha::straight : Alpha::none;
}

std::vector<ChannelSource> palette_sources(const Handle& handle, int bits) {
  std::array<const std::uint16_t*, 3> maps{};
  handle.check(TIFFGetField(handle.get(), TIFFTAG_COLORMAP, maps.data(), &maps[1], &maps[2]) != 0);
  std::vector<ChannelSource> sources;
  int highest = 0;
  for (const std::uint16_t* map : maps) {
    sources.push_back({.bits = bits, .palette = {map, map + (1 << bits)}});
    highest = std::max<int>(highest, std::ranges::max(sources.back().palette));
  }
  if (highest < 256) {  // Old writers store 8-bit values.
    for (ChannelSource& source : sources) {
      for (std::uint16_t& value : source.palette) value = static_cast<std::uint16_t>(value * 257);
    }
  }
  return sources;
}

}  // namespace

Directory Directory::read(const Handle& handle) {
  using Short = std::uint16_t;
  using Long = std::uint32_t;
  Directory directory{
      .offset = TIFFCurrentDirOffset(handle.get()),
      .size = {handle.field<Long>(TIFFTAG_IMAGEWIDTH), handle.field<Long>(TIFFTAG_IMAGELENGTH)},
      .tiled = TIFFIsTiled(handle.get()) != 0,
      .planar = handle.field<Short>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE,
      .is_reduced = (handle.field<Long>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0,
      .is_page = (handle.field<Long>(TIFFTAG_SUBFILETYPE) & FILETYPE_PAGE) != 0,
      .samples = handle.field<Short>(TIFFTAG_SAMPLESPERPIXEL),
      .bits = handle.field<Short>(TIFFTAG_BITSPERSAMPLE),
      .sample_format = handle.field<Short>(TIFFTAG_SAMPLEFORMAT),
      .photometric = handle.field<Short>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK),
      .compression = handle.field<Short>(TIFFTAG_COMPRESSION)};
  directory.chunk =
      directory.tiled
          ? Size{handle.field<Long>(TIFFTAG_TILEWIDTH), handle.field<Long>(TIFFTAG_TILELENGTH)}
          : Size{directory.size.width,
                 std::min<Pixels>(handle.field<Long>(TIFFTAG_ROWSPERSTRIP), directory.size.height)};
  check_dimensions(directory.size);
  check_dimensions(directory.chunk);
  if (directory.samples < 1 || directory.samples > most_samples) {
    fail(Fault::damaged_file, "it has {} samples a pixel, and 1 to {} are supported",
         directory.samples, most_samples);
  }
  return directory;
}

void Directory::prepare_to_decode(const Handle& handle) const {
  if (photometric == PHOTOMETRIC_YCBCR)
    TIFFSetField(handle.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
}

std::optional<Pixels> reduction_factor(Size full, Size level) {
  const auto matches = [&](Pixels factor) {
    return std::abs((level.width * factor) - full.width) < factor &&
           std::abs((level.height * factor) - full.height) < factor;
  };
  for (Pixels factor = 2; factor <= full.longer_side(); factor *= 2) {
    if (matches(factor)) return factor;
  }
  const Pixels nearest = (full.longer_side() + (level.longer_side() / 2)) / level.longer_side();
  return nearest > 1 && matches(nearest) ? std::optional(nearest) : std::nullopt;
}

std::optional<SampleFormat> read_sample_format(const Handle& handle, const Directory& directory) {
  const auto model = model_of(directory);
  if (!model || directory.sample_format != SAMPLEFORMAT_UINT || directory.bits < 1 ||
      directory.bits > 16 ||
      TIFFIsCODECConfigured(static_cast<std::uint16_t>(directory.compression)) == 0) {
    return std::nullopt;
  }
  SampleFormat format{.space = {*model, Alpha::none, handle.bytes(TIFFTAG_ICCPROFILE)},
                      .components = static_cast<std::size_t>(directory.samples),
                      .bytes_per_sample = directory.bits <= 8 ? 1 : 2};
  if (directory.photometric == PHOTOMETRIC_YCBCR &&
      (directory.samples != 3 || directory.bits != 8)) {
    fail(Fault::damaged_file, "YCbCr is supported only as three samples of 8 bits");
  }
  const bool has_palette = directory.photometric == PHOTOMETRIC_PALETTE;
  const int colours = has_palette ? 1 : format.space.colours();
  if (directory.samples < colours) return std::nullopt;

  if (has_palette) format.channels = palette_sources(handle, directory.bits);
  while (std::ssize(format.channels) < colours) {
    format.channels.push_back({.component = format.channels.size(),
                               .bits = directory.bits,
                               .inverted = directory.photometric == PHOTOMETRIC_MINISWHITE});
  }
  if (directory.samples > colours) format.space.alpha = first_extra_sample(handle);
  if (format.space.alpha != Alpha::none) {
    format.channels.push_back({static_cast<std::size_t>(colours), directory.bits});
  }
  return format;
}

}  // namespace platen::imaging::tiff
