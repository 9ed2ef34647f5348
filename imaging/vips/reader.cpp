#include "imaging/vips/reader.hpp"

#include <vector>

#include "imaging/colour/converter.hpp"
#include "imaging/readers/decoder_memory.hpp"
#include "imaging/vips/glue.hpp"

namespace platen::imaging::vips {
namespace {

constexpr std::string_view damaged = "the file is damaged, truncated or of an unsupported kind";
constexpr Pixels strip_height = 16;

/// How to load one level of a file.
struct Loader {
  const ByteSource* source;
  MasterFormat format;
  int directory = 0;
  int factor = 1;

  using Cursor = std::shared_ptr<ByteCursor>;

  /// Returns `use(image)`. If libvips fails because the source has, that is what is thrown.
  template <class Use>
  auto with_image(const Use& use) const {
    const auto cursor = std::make_shared<ByteCursor>(*source);
    try {
      return use(load(cursor));
    } catch (const Error&) {
      cursor->raise_passing_failure();
      throw;
    }
  }

  [[nodiscard]] static Owned<VipsSource> open_source(const Cursor& cursor) {
    start();
    Owned<VipsSource> custom(VIPS_SOURCE(vips_source_custom_new()));
    g_object_set_data_full(G_OBJECT(custom.get()), "cursor", new Cursor(cursor),
                           [](gpointer data) { delete static_cast<Cursor*>(data); });
    const auto read = +[](VipsSourceCustom*, void* out, gint64 count, ByteCursor* from) -> gint64 {
      return from->read(out, count);
    };
    const auto seek = +[](VipsSourceCustom*, gint64 offset, int whence, ByteCursor* in) -> gint64 {
      return in->seek(offset, whence);
    };
    g_signal_connect(custom.get(), "read", G_CALLBACK(read), cursor.get());
    g_signal_connect(custom.get(), "seek", G_CALLBACK(seek), cursor.get());
    return custom;
  }

  /// Names the one loader for the format, so that no other ever sees a file.
  [[nodiscard]] Image load(const Cursor& cursor) const {
    const Owned<VipsSource> input = open_source(cursor);
    VipsImage* out = nullptr;
    const auto run = [&](auto loader, auto... options) {
      check(loader(input.get(), &out, "access", VIPS_ACCESS_SEQUENTIAL, "fail_on",
                   VIPS_FAIL_ON_ERROR, options..., nullptr),
            Fault::damaged_file, damaged);
      return Image(out);
    };
    switch (format) {
      case MasterFormat::webp: return run(vips_webpload_source, "scale", 1.0 / factor);
      case MasterFormat::png: return run(vips_pngload_source, "unlimited", TRUE);
      case MasterFormat::gif: return run(vips_gifload_source, "n", 1);
      default: return run(vips_tiffload_source, "page", directory);
    }
  }
};

Size size_of(const Image& image) {
  return {image->Xsize, image->Ysize};
}

ColourSpace space_of(const Image& image) {
  ColourSpace space{image->Bands < 3 ? ColourModel::gray : ColourModel::rgb};
  if (image->Type == VIPS_INTERPRETATION_CMYK && image->Bands >= 4) space.model = ColourModel::cmyk;
  if (image->Bands > space.colours()) space.alpha = Alpha::straight;
  const void* profile = nullptr;
  std::size_t length = 0;
  if (vips_image_get_typeof(image.get(), VIPS_META_ICC_NAME) != 0 &&
      vips_image_get_blob(image.get(), VIPS_META_ICC_NAME, &profile, &length) == 0) {
    space.profile.assign(static_cast<const char*>(profile), length);
  }
  return space;
}

/// Brings an image to what ColourConverter reads: 8 or 16 bits, and no channels beyond alpha.
Image to_plain_samples(Image image) {
  const bool is_rgb_or_grey =
      image->Type == VIPS_INTERPRETATION_B_W || image->Type == VIPS_INTERPRETATION_scRGB;
  if (is_rgb_or_grey && vips_band_format_isfloat(image->BandFmt) != 0) {
    // From 0 to 1. Whether that is linear light is for the profile to say.
    image = operate(vips_cast_ushort, operate(vips_linear1, image, 65535.0, 0.5));
  } else if (image->Coding != VIPS_CODING_NONE ||
             (image->BandFmt != VIPS_FORMAT_UCHAR && image->BandFmt != VIPS_FORMAT_USHORT)) {
    if (image->Bands >= 3) image = operate(vips_colourspace, image, VIPS_INTERPRETATION_sRGB);
    image = operate(vips_cast, image, VIPS_FORMAT_UCHAR, "shift", TRUE);
  }
  const int channels = space_of(image).channels();
  return image->Bands > channels ? operate(vips_extract_band, image, 0, "n", channels)
                                 : std::move(image);
}

class LevelDecoder final : public StreamDecoder {
 public:
  LevelDecoder(Loader loader, Size size, Layout layout, std::size_t memory)
      : loader_(loader), size_(size), layout_(layout), memory_(memory) {}

  void decode(const TakeRow& take) const override {
    const DecoderMemory memory(memory_);
    loader_.with_image([&](Image image) { read_rows(to_plain_samples(std::move(image)), take); });
  }

 private:
  void read_rows(const Image& image, const TakeRow& take) const {
    const ColourConverter converter(space_of(image), image->BandFmt == VIPS_FORMAT_UCHAR ? 8 : 16);
    if (!size_.fits_in(size_of(image)) || converter.output() != layout_) {
      fail(Fault::damaged_file, "the pixels do not match the header");
    }
    RegionReader region(image);
    std::vector<std::uint8_t> row(layout_.bytes(size_.width));
    for (Pixels y = 0; y < size_.height; ++y) {
      if (y % strip_height == 0) {
        const Rect strip =
            Rect{0, y, image->Xsize, strip_height}.clipped_to(Rect::of(size_of(image)));
        check(region.prepare(strip) ? 0 : -1, Fault::damaged_file, damaged);
      }
      converter.convert(region.at(0, y), row.data(), size_.width);
      take(y, row.data());
    }
  }

  Loader loader_;
  Size size_;
  Layout layout_;
  std::size_t memory_;
};

bool is_set(const Image& image, const char* field) {
  int value = 0;
  return vips_image_get_typeof(image.get(), field) != 0 &&
         vips_image_get_int(image.get(), field, &value) == 0 && value != 0;
}

}  // namespace

StoredImage read(const ByteSource& source, MasterFormat format, std::size_t chunk_bytes,
                 int directory) {
  const Image header = Loader{&source, format, directory}.with_image(to_plain_samples);
  const Size size = size_of(header);
  check_dimensions(size);

  // Some kinds are decoded whole before the first row is known; the others keep a few hundred rows.
  const bool decodes_whole =
      format == MasterFormat::webp || format == MasterFormat::gif || is_set(header, "interlaced");
  const std::size_t memory = (2 * chunk_bytes) + (VIPS_IMAGE_SIZEOF_LINE(header.get()) *
                                                  (decodes_whole ? 3 * size.height : 512));
  StoredImage image{space_of(header).output(),
                    Orientation::from_tag(vips_image_get_orientation(header.get()))};
  // In pixels a millimetre. For a file that does not say, libvips gives 1, or 72 an inch.
  if (const double dpi = header->Xres * 25.4; dpi > 73) image.dpi = dpi;
  image.pixel_shape = pixel_shape_of(header->Xres, header->Yres);
  const int coarsest = format == MasterFormat::webp ? 8 : 1;
  for (int factor = 1; factor <= coarsest; factor *= 2) {
    const Size level{size.width / factor, size.height / factor};
    if (factor > 1 && std::min(level.width, level.height) < 16) break;
    image.levels.push_back(
        {.geometry = {factor, level},
         .stream = std::make_unique<LevelDecoder>(Loader{&source, format, directory, factor}, level,
                                                  image.layout, memory)});
  }
  return image;
}

}  // namespace platen::imaging::vips
