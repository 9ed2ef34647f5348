#include "imaging/pictures/card.hpp"

#include <array>

#include "imaging/encode/encoders.hpp"
#include "imaging/vips/glue.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::imaging {
namespace {

using Colour = std::array<std::uint8_t, 3>;

constexpr Colour paper{0xfa, 0xf6, 0xee};
constexpr Colour mount{0x26, 0x21, 0x1b};
constexpr Colour faint{0x6b, 0x62, 0x55};
constexpr Rect picture_half{0, 0, 690, card_size.height};
constexpr Rect picture_room{30, 30, 630, 570};
constexpr Rect text_room{730, 40, 430, 550};
constexpr Pixels between_texts = 28;

/// How much ink each pixel has. Nothing for text without any.
vips::Image lettering(std::string_view text, std::size_t longest, const char* font) {
  if (trim(text).empty()) return nullptr;
  std::u32string letters = letters_of(text);
  if (letters.size() > longest) letters = letters.substr(0, longest - 1) + U'…';
  // libvips would read it as Pango's markup.
  const std::unique_ptr<char, void (*)(void*)> escaped(
      g_markup_escape_text(text_of(letters).c_str(), -1), g_free);
  VipsImage* made = nullptr;
  if (vips_text(&made, escaped.get(), "font", font, "width", static_cast<int>(text_room.width),
                "wrap", VIPS_TEXT_WRAP_WORD_CHAR, "spacing", 4, nullptr) != 0)
    vips_error_clear();
  return vips::Image(made);
}

Pixels height_of(const vips::Image& ink) {
  return ink ? ink->Ysize : 0;
}

void print(Raster& card, const vips::Image& ink, Pixels top, Colour colour) {
  if (!ink) return;
  const Rect area = Rect{text_room.x, top, ink->Xsize, ink->Ysize}.clipped_to(text_room);
  if (area.empty()) return;
  vips::RegionReader reader(ink);
  vips::check(reader.prepare(Rect::of(area.size())) ? 0 : -1, Fault::system, "libvips failed");
  for (Pixels y = 0; y < area.height; ++y) {
    for (Pixels x = 0; x < area.width; ++x) {
      const int cover = *reader.at(x, y);
      std::uint8_t* pixel = card.at(area.x + x, area.y + y);
      for (std::size_t i = 0; i < colour.size(); ++i)
        pixel[i] =
            static_cast<std::uint8_t>(((colour.at(i) * cover) + (pixel[i] * (255 - cover))) / 255);
    }
  }
}

void mount_picture(Raster& card, const Master& master, const Rect& region,
                   const RenderOptions& options) {
  Size size = picture_room.size();
  if (region.width * size.height > region.height * size.width) {
    size.height = ceil_div(size.width * region.height, region.width);
  } else {
    size.width = ceil_div(size.height * region.width, region.height);
  }
  const RowsPointer rows = render_rows(master, {region, size}, options);
  const Pixels left = picture_room.x + ((picture_room.width - size.width) / 2);
  const Pixels top = picture_room.y + ((picture_room.height - size.height) / 2);
  const int colours = rows->layout().colours;
  for (Pixels y = 0; y < size.height; ++y) {
    const std::uint8_t* row = rows->next();
    for (Pixels i = 0; i < 3 * size.width; ++i) card.at(left, top + y)[i] = row[i * colours / 3];
  }
}

}  // namespace

Spool render_card(const Master& master, const Rect& region, std::string_view title,
                  std::string_view byline, const RenderOptions& options) {
  Raster card(card_size, {});
  for (Pixels y = 0; y < card_size.height; ++y) {
    for (Pixels x = 0; x < card_size.width; ++x)
      std::ranges::copy(x < picture_half.width ? mount : paper, card.at(x, y));
  }
  mount_picture(card, master, region, options);

  vips::start();
  const vips::Image large = lettering(title, 130, title.size() > 60 ? "serif 31" : "serif 40");
  const vips::Image small = lettering(byline, 150, "sans 22");
  const Pixels spare = text_room.height - height_of(large) - between_texts - height_of(small);
  const Pixels top = text_room.y + std::max<Pixels>(spare / 2, 0);
  print(card, large, top, mount);
  print(card, small, top + height_of(large) + between_texts, faint);

  Spool jpeg = Spool::in(options.scratch_folder);
  JpegWriter writer(card_size, card.layout(), options.quality, jpeg);
  for (Pixels y = 0; y < card_size.height; ++y) writer.add_row(card.at(0, y));
  return jpeg;
}

}  // namespace platen::imaging
