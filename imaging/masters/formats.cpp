#include "imaging/masters/formats.hpp"

#include <algorithm>
#include <array>

#include "imaging/bmp/header.hpp"
#include "imaging/bmp/reader.hpp"
#include "imaging/jpeg/reader.hpp"
#include "imaging/jpeg2000/reader.hpp"
#include "imaging/tiff/reader.hpp"
#include "imaging/vips/reader.hpp"
#include "support/error.hpp"
#include "support/io/little_endian.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging {

using namespace std::string_view_literals;

namespace {

/// libvips takes the zeros of a half-made copy for the end of a GIF's pixels.
void check_end_of_gif(const ByteSource& source) {
  constexpr std::size_t most_zeros = 8;
  const std::string tail =
      source.read_at_most(source.size() - std::min<std::uint64_t>(source.size(), 65536), 65536);
  const std::string_view data = std::string_view(tail).substr(0, tail.find_last_not_of('\0') + 1);
  if (tail.size() - data.size() > most_zeros && !data.ends_with("\0;"sv))
    fail(Fault::damaged_file, "the file is truncated or incomplete: the GIF ends in zeros");
}

}  // namespace

std::optional<MasterFormat> detect_format(const ByteSource& source) {
  const std::string start = source.read_at_most(0, 18);
  if (start.starts_with("\0\0\0\x0cjP  \r\n\x87\n"sv) || start.starts_with("\xff\x4f\xff\x51")) {
    return MasterFormat::jpeg2000;
  }
  for (const auto magic : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (start.starts_with(magic)) return MasterFormat::tiff;
  }
  if (start.starts_with("\xff\xd8\xff")) return MasterFormat::jpeg;
  if (start.starts_with("\x89PNG\r\n\x1a\n")) return MasterFormat::png;
  if (start.starts_with("RIFF") && start.find("WEBP", 8) == 8) return MasterFormat::webp;
  if (start.starts_with("GIF87a") || start.starts_with("GIF89a")) return MasterFormat::gif;
  if (bmp::has_signature(start)) return MasterFormat::bmp;
  return std::nullopt;
}

std::span<const std::string_view> master_extensions() {
  static constexpr std::array<std::string_view, 19> extensions{
      "jp2", "jpx", "jpf", "jph", "j2k",  "j2c", "jhc",  "jpc", "ptif", "tiff",
      "tif", "btf", "png", "jpg", "jpeg", "jpe", "webp", "bmp", "gif"};
  return extensions;
}

bool seems_unfinished(const ByteSource& source) {
  const auto ends_in = [&](std::string_view mark) {
    // Some programs leave bytes after the end.
    return std::ranges::any_of(std::array<std::uint64_t, 2>{64, 65536}, [&](std::uint64_t tail) {
      tail = std::min(tail, source.size() / 2);
      return contains(source.read(source.size() - tail, tail), mark);
    });
  };
  const auto format = detect_format(source);
  if (format == MasterFormat::jpeg) return !ends_in("\xff\xd9");
  if (format == MasterFormat::png) return !ends_in("IEND");
  if (format == MasterFormat::gif) return source.read(source.size() - 1, 1) != ";";
  return format == MasterFormat::webp && read_little_endian(source.read(4, 4)) + 8 > source.size();
}

StoredImage read_stored_image(const ByteSource& source) {
  if (source.size() == 0) fail(Fault::damaged_file, "the file is empty");
  const auto format = detect_format(source);
  if (!format)
    fail(Fault::damaged_file, "the file is not JPEG 2000, TIFF, JPEG, PNG, WebP, BMP or GIF");
  if (format == MasterFormat::jpeg2000) return jpeg2000::read(source);
  if (format == MasterFormat::tiff) return tiff::read(source);
  if (format == MasterFormat::jpeg) return jpeg::read(source);
  if (format == MasterFormat::bmp) return bmp::read(source);
  if (format == MasterFormat::gif) check_end_of_gif(source);
  return vips::read(source, *format);
}

void check_dimensions(Size size) {
  constexpr Pixels longest_side = 4'000'000;
  constexpr Pixels largest_area = 100'000'000'000;
  if (size.width < 1 || size.height < 1 || size.longer_side() > longest_side ||
      size.area() > largest_area) {
    fail(Fault::damaged_file, "the header gives a size of {} x {} pixels", size.width, size.height);
  }
}

std::size_t checked_memory(std::size_t bytes) {
  constexpr std::size_t most_mb = 4096;
  if (bytes >> 20 > most_mb) {
    fail(Fault::damaged_file,
         "decoding it takes {} MB at once, and the limit is {}: save it in small tiles",
         bytes >> 20, most_mb);
  }
  return bytes;
}

}  // namespace platen::imaging
