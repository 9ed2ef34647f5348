#include "imaging/bmp/header.hpp"

#include <algorithm>
#include <cstdlib>

#include "imaging/readers/reader.hpp"
#include "support/error.hpp"
#include "support/io/little_endian.hpp"

namespace platen::imaging::bmp {
namespace {

constexpr std::size_t file_header_size = 14;
constexpr std::size_t oldest_size = 12;
constexpr std::size_t usual_size = 40;
constexpr std::size_t os2_size = 64;
constexpr std::size_t newest_size = 124;
constexpr std::uint32_t largest_profile = 16 << 20;

enum class Compression : std::uint32_t { none, runs8, runs4, masks, jpeg, png, masks_with_alpha };

/// The second of a BMP's two headers. A field that an older version lacks reads as 0.
class InfoHeader {
 public:
  explicit InfoHeader(const ByteSource& source)
      : bytes_(
            source.read(file_header_size, read_little_endian(source.read(file_header_size, 4)))) {}

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  [[nodiscard]] std::uint32_t number(std::size_t at, std::size_t count = 4) const {
    return at < size() ? static_cast<std::uint32_t>(read_little_endian(bytes_.substr(at, count)))
                       : 0;
  }
  [[nodiscard]] Pixels signed_number(std::size_t at) const {
    return static_cast<std::int32_t>(number(at));
  }
  [[nodiscard]] Compression compression() const { return static_cast<Compression>(number(16)); }
  [[nodiscard]] bool has_masks() const {
    // OS/2 gives these numbers other meanings.
    return size() != os2_size &&
           (compression() == Compression::masks || compression() == Compression::masks_with_alpha);
  }

 private:
  std::string bytes_;
};

void check_kind(const InfoHeader& info, int bits) {
  const Compression compression = info.compression();
  const bool is_plain = compression == Compression::none &&
                        std::ranges::count(std::array{1, 2, 4, 8, 16, 24, 32}, bits) > 0;
  if (is_plain || (compression == Compression::runs8 && bits == 8) ||
      (compression == Compression::runs4 && bits == 4) ||
      (info.has_masks() && (bits == 16 || bits == 24 || bits == 32))) {
    return;
  }
  fail(Fault::damaged_file,
       "a BMP of {} bits with compression {} is not supported: save it as PNG or TIFF", bits,
       info.number(16));
}

void read_palette(const ByteSource& source, const InfoHeader& info, Header& header) {
  const std::size_t entry_size = info.size() == oldest_size ? 3 : 4;
  const std::uint64_t start = file_header_size + info.size();
  header.palette.resize(std::size_t{1} << header.bits);
  std::size_t count = std::min(header.palette.size(), (header.pixels_offset - start) / entry_size);
  if (const std::size_t used = info.number(32); used > 0) count = std::min(count, used);
  if (count == 0) fail(Fault::damaged_file, "the BMP is damaged: it has no palette");
  const std::string entries = source.read(start, count * entry_size);
  for (std::size_t index = 0; index < count; ++index)
    std::copy_n(&entries[index * entry_size], 3, header.palette[index].rbegin());
  const auto is_grey = [](const auto& rgb) { return rgb[0] == rgb[1] && rgb[1] == rgb[2]; };
  if (std::ranges::all_of(header.palette, is_grey)) header.space.model = ColourModel::gray;
}

void read_masks(const ByteSource& source, const InfoHeader& info, Header& header) {
  if (!info.has_masks()) {
    header.masks = header.bits == 16 ? decltype(header.masks){0x7c00, 0x3e0, 0x1f}
                                     : decltype(header.masks){0xff0000, 0xff00, 0xff};
    return;
  }
  // They follow a header of the usual size, and lie at the same place inside a longer one.
  const bool has_alpha = info.size() >= 56 || info.compression() == Compression::masks_with_alpha;
  for (std::size_t channel = 0; channel < (has_alpha ? 4U : 3U); ++channel) {
    header.masks.at(channel) = static_cast<std::uint32_t>(
        read_little_endian(source.read(file_header_size + usual_size + (4 * channel), 4)));
  }
  if ((header.masks[0] | header.masks[1] | header.masks[2]) == 0)
    fail(Fault::damaged_file, "the BMP is damaged: its masks select no colour");
  if (header.masks[3] != 0) header.space.alpha = Alpha::straight;
}

}  // namespace

bool has_signature(std::string_view start) {
  if (start.size() < file_header_size + 4 || !start.starts_with("BM")) return false;
  const std::uint64_t size = read_little_endian(start.substr(file_header_size, 4));
  return size >= oldest_size && size <= newest_size && size % 4 == 0;
}

Header read_header(const ByteSource& source) {
  const InfoHeader info(source);
  const bool is_oldest = info.size() == oldest_size;
  Header header{.size = is_oldest ? Size{info.number(4, 2), info.number(6, 2)}
                                  : Size{info.signed_number(4), std::abs(info.signed_number(8))},
                .is_top_down = !is_oldest && info.signed_number(8) < 0,
                .bits = static_cast<int>(info.number(is_oldest ? 10 : 14, 2)),
                .has_runs = info.compression() == Compression::runs8 ||
                            info.compression() == Compression::runs4,
                .pixels_offset = read_little_endian(source.read(10, 4)),
                .dots_a_metre_across = static_cast<double>(info.signed_number(24)),
                .dots_a_metre_down = static_cast<double>(info.signed_number(28))};
  check_dimensions(header.size);
  check_kind(info, header.bits);
  if (header.pixels_offset < file_header_size + info.size())
    fail(Fault::damaged_file, "the BMP is damaged: its pixels start inside its header");
  // Some writers leave out the padding of the last row.
  source.require(header.pixels_offset, header.has_runs
                                           ? info.number(20)
                                           : (header.row_bytes() * (header.size.height - 1)) +
                                                 ceil_div(header.size.width * header.bits, 8));
  if (header.bits <= 8) {
    read_palette(source, info, header);
  } else {
    read_masks(source, info, header);
  }
  constexpr std::uint32_t embedded_profile = 0x4d424544;
  if (info.size() == newest_size && info.number(56) == embedded_profile) {
    header.space.profile = source.read_at_most(file_header_size + info.number(112),
                                               std::min(info.number(116), largest_profile));
    // A grey palette's entries are colours too, and only as such does the profile fit them.
    header.space.model = ColourModel::rgb;
  }
  return header;
}

}  // namespace platen::imaging::bmp
