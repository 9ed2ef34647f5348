#include "imaging/jpeg/reader.hpp"

#include <cstdlib>
#include <vector>

#include <libexif/exif-data.h>

#include "imaging/colour/converter.hpp"
#include "imaging/jpeg/errors.hpp"
#include "imaging/readers/decoder_memory.hpp"

namespace platen::imaging::jpeg {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int profile_marker = JPEG_APP0 + 2;

/// libjpeg, reading from a ByteSource.
class Decompressor {
 public:
  explicit Decompressor(const ByteSource& source) : source_(&source) {
    info.err = &errors;
    info.client_data = this;
    errors.call([this] { jpeg_create_decompress(&info); });
    input_.init_source = input_.term_source = [](j_decompress_ptr) {};
    input_.resync_to_restart = jpeg_resync_to_restart;
    input_.fill_input_buffer = [](j_decompress_ptr own) -> boolean {
      of(own).fill();
      return TRUE;
    };
    input_.skip_input_data = [](j_decompress_ptr own, long count) { of(own).skip(count); };
    info.src = &input_;
  }
  ~Decompressor() { jpeg_destroy_decompress(&info); }
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;

  Errors errors{Fault::damaged_file, "the JPEG is damaged or of an unsupported kind"};
  jpeg_decompress_struct info{};

 private:
  static Decompressor& of(j_decompress_ptr own) {
    return *static_cast<Decompressor*>(own->client_data);
  }

  void fill() {
    if (const auto whole = source_->in_memory(); whole && offset_ < whole->size()) {
      input_.next_input_byte = reinterpret_cast<const JOCTET*>(whole->data()) + offset_;
      input_.bytes_in_buffer = whole->size() - std::exchange(offset_, whole->size());
      return;
    }
    errors.guard([this] {
      buffer_.resize(32768);
      input_.bytes_in_buffer = source_->read_some(offset_, buffer_.data(), buffer_.size());
      if (input_.bytes_in_buffer == 0) {
        fail(Fault::damaged_file,
             "the file is truncated or incomplete: the JPEG has no end marker");
      }
    });
    input_.next_input_byte = buffer_.data();
    offset_ += input_.bytes_in_buffer;
  }

  void skip(std::size_t count) {
    const std::size_t buffered = std::min(count, input_.bytes_in_buffer);
    input_.next_input_byte += buffered;
    input_.bytes_in_buffer -= buffered;
    offset_ += count - buffered;
  }

  const ByteSource* source_;
  std::uint64_t offset_ = 0;
  std::vector<JOCTET> buffer_;
  jpeg_source_mgr input_{};
};

using Exif = std::unique_ptr<ExifData, decltype(&exif_data_unref)>;

/// 0 if the tag is absent.
double exif_number(const jpeg_decompress_struct& info, ExifTag tag) {
  for (jpeg_saved_marker_ptr marker = info.marker_list; marker != nullptr; marker = marker->next) {
    if (marker->marker != exif_marker) continue;
    const Exif exif(exif_data_new(), exif_data_unref);
    if (!exif) throw std::bad_alloc();
    // Or it would make up the tags that the standard demands.
    exif_data_unset_option(exif.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(exif.get(), marker->data, marker->data_length);
    const ExifEntry* entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], tag);
    if (entry == nullptr || entry->size < 2) continue;
    const ExifByteOrder order = exif_data_get_byte_order(exif.get());
    if (entry->format == EXIF_FORMAT_RATIONAL && entry->size >= 8) {
      const ExifRational ratio = exif_get_rational(entry->data, order);
      return ratio.denominator == 0 ? 0 : static_cast<double>(ratio.numerator) / ratio.denominator;
    }
    return entry->format == EXIF_FORMAT_LONG && entry->size >= 4
               ? exif_get_long(entry->data, order)
               : exif_get_short(entry->data, order);
  }
  return 0;
}

Orientation orientation_of(const jpeg_decompress_struct& info) {
  return Orientation::from_tag(
      static_cast<int>(std::min(exif_number(info, EXIF_TAG_ORIENTATION), 9.0)));
}

double dpi_of(const jpeg_decompress_struct& info) {
  if (info.density_unit != 0) return info.X_density * (info.density_unit == 2 ? 2.54 : 1);
  const bool is_metric = exif_number(info, EXIF_TAG_RESOLUTION_UNIT) == 3;
  return exif_number(info, EXIF_TAG_X_RESOLUTION) * (is_metric ? 2.54 : 1);
}

/// JFIF without a unit gives only the shape, and most writers leave that at 1 to 1.
double pixel_shape_in(const jpeg_decompress_struct& info) {
  if (info.density_unit != 0 || info.X_density != info.Y_density)
    return pixel_shape_of(info.X_density, info.Y_density);
  return pixel_shape_of(exif_number(info, EXIF_TAG_X_RESOLUTION),
                        exif_number(info, EXIF_TAG_Y_RESOLUTION));
}

ColourSpace space_of(Decompressor& jpeg) {
  ColourSpace space;
  switch (jpeg.info.out_color_space) {
    case JCS_GRAYSCALE: space.model = ColourModel::gray; break;
    case JCS_RGB: space.model = ColourModel::rgb; break;
    case JCS_CMYK: space.model = ColourModel::cmyk; break;
    default:
      fail(Fault::damaged_file, "a JPEG of {} channels is not supported", jpeg.info.num_components);
  }
  JOCTET* profile = nullptr;
  unsigned length = 0;
  jpeg.errors.call([&] { jpeg_read_icc_profile(&jpeg.info, &profile, &length); });
  const std::unique_ptr<JOCTET, decltype(&std::free)> owned(profile, std::free);
  if (owned) space.profile.assign(profile, profile + length);
  return space;
}

/// A file of several scans is held whole, at two bytes a sample, before its first row is known.
std::size_t memory_for(Decompressor& jpeg) {
  boolean has_scans = FALSE;
  jpeg.errors.call([&] { has_scans = jpeg_has_multiple_scans(&jpeg.info); });
  std::size_t memory = 0;
  for (int c = 0; c < jpeg.info.num_components; ++c) {
    const jpeg_component_info& component = jpeg.info.comp_info[c];
    memory += std::size_t{component.width_in_blocks} * sizeof(JBLOCK) *
              (has_scans != FALSE ? component.height_in_blocks : 8);
  }
  return memory;
}

class LevelDecoder final : public StreamDecoder {
 public:
  LevelDecoder(const ByteSource& source, iiif::Level level, ColourConverter converter)
      : source_(&source), level_(level), converter_(std::move(converter)) {}

  void decode(const TakeRow& take) const override {
    Decompressor jpeg(*source_);
    jpeg_decompress_struct& info = jpeg.info;
    jpeg.errors.call([&] { jpeg_read_header(&info, TRUE); });
    const DecoderMemory memory(memory_for(jpeg));
    info.scale_num = 1;
    info.scale_denom = static_cast<unsigned>(level_.factor);
    jpeg.errors.call([&] { jpeg_start_decompress(&info); });
    if (Size{info.output_width, info.output_height} != level_.size ||
        info.output_components != converter_.input_channels()) {
      fail(Fault::damaged_file, "the pixels do not match the header");
    }

    std::vector<JSAMPLE> samples(level_.size.width * info.output_components);
    Raster row({level_.size.width, 1}, converter_.output());
    for (Pixels y = 0; y < level_.size.height; ++y) {
      JSAMPROW pointer = samples.data();
      jpeg.errors.call([&] { jpeg_read_scanlines(&info, &pointer, 1); });
      if (info.out_color_space == JCS_CMYK) {  // Stored as Photoshop does it: 0 is full ink.
        for (JSAMPLE& sample : samples) sample = static_cast<JSAMPLE>(~sample);
      }
      converter_.convert(samples.data(), row.at(0, 0), level_.size.width);
      take(y, row.at(0, 0));
    }
    // The zeros of a half-made copy decode like data; only the missing end gives them away.
    jpeg.errors.call([&] { jpeg_finish_decompress(&info); });
  }

 private:
  const ByteSource* source_;
  iiif::Level level_;
  ColourConverter converter_;
};

}  // namespace

StoredImage read(const ByteSource& source) {
  Decompressor jpeg(source);
  jpeg.errors.call([&] {
    jpeg_save_markers(&jpeg.info, exif_marker, 0xffff);
    jpeg_save_markers(&jpeg.info, profile_marker, 0xffff);
    jpeg_read_header(&jpeg.info, TRUE);
  });
  const Size size{jpeg.info.image_width, jpeg.info.image_height};
  check_dimensions(size);
  const ColourConverter converter(space_of(jpeg), 8);

  StoredImage image{converter.output(), orientation_of(jpeg.info), {}, dpi_of(jpeg.info)};
  image.pixel_shape = pixel_shape_in(jpeg.info);
  for (const Pixels factor : {1, 2, 4, 8}) {
    const iiif::Level level{factor, size.reduced(factor)};
    image.levels.push_back(
        {.geometry = level, .stream = std::make_unique<LevelDecoder>(source, level, converter)});
  }
  return image;
}

void decode_plain(const ByteSource& source, const PlainPart& part, Raster& out, Pixels x,
                  Pixels y) {
  Decompressor jpeg(source);
  jpeg_decompress_struct& info = jpeg.info;
  jpeg.errors.call([&] {
    jpeg_read_header(&info, TRUE);
    info.scale_num = 1;
    info.scale_denom = static_cast<unsigned>(part.factor);
    jpeg_start_decompress(&info);
  });
  const Layout layout = out.layout();
  if (Size{info.output_width, info.output_height} != part.size ||
      info.output_components != layout.channels()) {
    fail(Fault::damaged_file, "the pixels do not match the header");
  }
  // With a margin, since colour is interpolated: the pixels are then the same as in the whole.
  const Rect& wanted = part.pixels;
  const Rect columns = Rect{wanted.x - 2, 0, wanted.width + 20, 1}.clipped_to(Rect::of(part.size));
  auto left =
      static_cast<JDIMENSION>(std::min(columns.x, std::max<Pixels>(part.size.width - 20, 0)));
  auto width = static_cast<JDIMENSION>(columns.right() - left);
  std::vector<JSAMPLE> row(layout.bytes(part.size.width));
  jpeg.errors.call([&] {
    jpeg_crop_scanline(&info, &left, &width);
    jpeg_skip_scanlines(&info, static_cast<JDIMENSION>(wanted.y));
    for (Pixels line = 0; line < wanted.height; ++line) {
      JSAMPROW target = std::cmp_equal(width, wanted.width) ? out.at(x, y + line) : row.data();
      jpeg_read_scanlines(&info, &target, 1);
      if (target == row.data()) {
        std::copy_n(target + layout.bytes(wanted.x - left), layout.bytes(wanted.width),
                    out.at(x, y + line));
      }
    }
  });
}

}  // namespace platen::imaging::jpeg
