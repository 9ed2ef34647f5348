#include "imaging/encode/book_pdf.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "support/text/unicode.hpp"

namespace platen::imaging {
namespace {

enum Object { catalogue = 1, page_tree, information, font, unicode, first_page };
constexpr int objects_a_page = 3;
constexpr double largest_page_points = 14400;

std::string utf16_hex(std::u32string_view letters) {
  std::string hex;
  for (const std::uint32_t letter : letters) {
    hex += letter < 0x10000
               ? fmt::format("{:04X}", letter)
               : fmt::format("{:04X}{:04X}", 0xd7c0 + (letter >> 10), 0xdc00 + (letter & 0x3ff));
  }
  return hex;
}

std::string pdf_text(std::string_view text) {
  return "<FEFF" + utf16_hex(letters_of(text)) + '>';
}

std::string stream_of(std::string_view content) {
  return fmt::format("<</Length {}>>\nstream\n{}\nendstream", content.size(), content);
}

}  // namespace

BookPdf::BookPdf(std::function<void(std::string_view)> write) : write_(std::move(write)) {
  put("%PDF-1.5\n%\xe2\xe3\xcf\xd3\n");
}

void BookPdf::put(std::string_view bytes) {
  write_(bytes);
  size_ += bytes.size();
}

void BookPdf::start_object(int number) {
  offsets_[number] = size_;
  put(fmt::format("{} 0 obj\n", number));
}

void BookPdf::put_object(int number, std::string_view body) {
  start_object(number);
  put(fmt::format("{}\nendobj\n", body));
}

/// Every letter of the font is half as wide as it is high, and the text is stretched to its box.
std::string BookPdf::shown(std::string_view text, const Rect& box, Pixels page_height) {
  const std::u32string letters = is_right_to_left(text) ? reordered(text) : letters_of(text);
  const double stretch = 2.0 * static_cast<double>(box.width) /
                         static_cast<double>(std::max<std::size_t>(letters.size(), 1));
  std::string hex;
  for (const char32_t letter : letters)
    hex +=
        fmt::format("{:04X}", codes_.try_emplace(letter, codes_.size() + 1).first->second & 0xffff);
  return fmt::format("{:.2f} 0 0 {} {} {} Tm <{}> Tj\n", stretch, box.height, box.x,
                     page_height - box.bottom() + (box.height / 5), hex);
}

void BookPdf::add_page(const Page& page, const iiif::PageText& text, std::uint64_t jpeg_bytes,
                       const std::function<void()>& write_jpeg) {
  const int number = first_page + (objects_a_page * pages_);
  const auto [width, height] = text.size;
  const double scale = std::min(72.0 / (page.dpi > 0 ? page.dpi : 300),
                                largest_page_points / static_cast<double>(text.size.longer_side()));
  std::string content = fmt::format(
      "{0:.6f} 0 0 {0:.6f} 0 0 cm q {1} 0 0 {2} 0 0 cm /Scan Do Q\nBT 3 Tr /Text 1 Tf\n", scale,
      width, height);
  const std::vector<const iiif::Line*> lines = text.lines();
  const Pixels spacing = std::max<Pixels>(height / std::max<Pixels>(std::ssize(lines), 40), 1);
  for (Pixels row = 0; row < std::ssize(lines); ++row) {
    const iiif::Line& line = *lines[row];
    if (line.box.empty()) {
      const std::string words = iiif::text_of(line.words);
      content += shown(
          words, {0, row * spacing, std::min(width, spacing * std::ssize(words) / 2), spacing},
          height);
      continue;
    }
    // With the line's height, or readers would take short words for another line.
    const bool is_upright = line.box.height > 2 * line.box.width;
    const Rect* before = nullptr;
    for (const iiif::Word& word : line.words) {
      const Rect& tall = is_upright ? word.box : line.box;
      if (before != nullptr && !word.is_joined)
        content += shown(" ", {std::min(before->right(), word.box.right()), tall.y, 1, tall.height},
                         height);
      content += shown(word.text, {word.box.x, tall.y, word.box.width, tall.height}, height);
      before = &word.box;
    }
  }
  put_object(number,
             fmt::format("<</Type/Page/Parent {} 0 R/MediaBox[0 0 {:.3f} {:.3f}]/Contents {} 0 R"
                         "/Resources<</XObject<</Scan {} 0 R>>/Font<</Text {} 0 R>>>>>>",
                         +page_tree, static_cast<double>(width) * scale,
                         static_cast<double>(height) * scale, number + 1, number + 2, +font));
  put_object(number + 1, stream_of(content + "ET"));
  start_object(number + 2);
  put(
      fmt::format("<</Subtype/Image/Width {}/Height {}/ColorSpace/{}/BitsPerComponent "
                  "8/Filter/DCTDecode/Length {}>>\nstream\n",
                  page.jpeg_size.width, page.jpeg_size.height,
                  page.colours == 1 ? "DeviceGray" : "DeviceRGB", jpeg_bytes));
  write_jpeg();
  size_ += jpeg_bytes;
  put("\nendstream\nendobj\n");
  kids_ += fmt::format("{} 0 R ", number);
  labels_ += fmt::format("{}<</P{}>>", pages_++, pdf_text(page.label));
}

std::string BookPdf::unicode_map() const {
  std::string map =
      "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Platen def "
      "/CMapType 2 def\n"
      "1 begincodespacerange <0000> <FFFF> endcodespacerange\n";
  for (const auto& [letter, code] : codes_) {
    if (code <= 0xffff)
      map += fmt::format("1 beginbfchar <{:04X}> <{}> endbfchar\n", code, utf16_hex({&letter, 1}));
  }
  return map + "endcmap CMapName currentdict /CMap defineresource pop end end";
}

void BookPdf::finish(std::string_view title, std::string_view author) {
  put_object(catalogue, fmt::format("<</Type/Catalog/Pages {} 0 R/PageLabels<</Nums[{}]>>>>",
                                    +page_tree, labels_));
  put_object(page_tree, fmt::format("<</Type/Pages/Kids[{}]/Count {}>>", kids_, pages_));
  put_object(information, fmt::format("<</Title{}/Author{}/Producer(Platen)>>", pdf_text(title),
                                      pdf_text(author)));
  // It is never drawn, so it needs no shapes.
  put_object(
      font,
      fmt::format("<</Type/Font/Subtype/Type0/BaseFont/Invisible/Encoding/Identity-H/ToUnicode {} "
                  "0 R/DescendantFonts["
                  "<</Type/Font/Subtype/CIDFontType2/BaseFont/Invisible/DW 500/CIDToGIDMap/Identity"
                  "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
                  "/FontDescriptor<</Type/FontDescriptor/FontName/Invisible/Flags 5/FontBBox[0 "
                  "-200 500 800]"
                  "/ItalicAngle 0/Ascent 800/Descent -200/CapHeight 800/StemV 80>>>>]>>",
                  +unicode));
  put_object(unicode, stream_of(unicode_map()));
  std::string table = fmt::format("xref\n0 {}\n0000000000 65535 f \n", offsets_.size() + 1);
  for (const auto& [number, offset] : offsets_) table += fmt::format("{:010} 00000 n \n", offset);
  put(fmt::format("{}trailer\n<</Size {}/Root {} 0 R/Info {} 0 R>>\nstartxref\n{}\n%%EOF\n", table,
                  offsets_.size() + 1, +catalogue, +information, size_));
}

}  // namespace platen::imaging
