#include "iiif/text/ocr_formats.hpp"

#include <fmt/core.h>

#include "support/text/unicode.hpp"

namespace platen::iiif {
namespace {

std::string alto_place(const Rect& box) {
  if (box.empty()) return "";
  return fmt::format(R"( HPOS="{}" VPOS="{}" WIDTH="{}" HEIGHT="{}")", box.x, box.y, box.width,
                     box.height);
}

std::string alto_line(const Line& line) {
  std::string xml;
  for (const Word& word : line.words) {
    if (!xml.empty() && !word.is_joined) xml += "<SP/>";
    const std::string confidence =
        word.confidence < 0 ? "" : fmt::format(R"( WC="{:.2f}")", word.confidence / 100.0);
    xml += fmt::format(R"(<String CONTENT="{}"{}{}/>)", markup_escaped(word.text),
                       alto_place(word.box), confidence);
  }
  return fmt::format("<TextLine{}>{}</TextLine>\n", alto_place(line.box), xml);
}

std::string hocr_box(const Rect& box) {
  return box.empty() ? ""
                     : fmt::format("bbox {} {} {} {}", box.x, box.y, box.right(), box.bottom());
}

std::string hocr_line(const Line& line) {
  std::string html;
  for (const Word& word : line.words) {
    if (!html.empty() && !word.is_joined) html += ' ';
    const std::string confidence =
        word.confidence < 0 ? "" : fmt::format("; x_wconf {}", word.confidence);
    html += fmt::format(R"(<span class="ocrx_word" title="{}{}">{}</span>)", hocr_box(word.box),
                        confidence, markup_escaped(word.text));
  }
  return fmt::format("<span class=\"ocr_line\" title=\"{}\"{}>{}</span>\n", hocr_box(line.box),
                     is_right_to_left(text_of(line.words)) ? R"( dir="rtl")" : "", html);
}

}  // namespace

std::string markup_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '&': escaped += "&amp;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string to_alto(const PageText& text, std::string_view image_url) {
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<alto xmlns=\"http://www.loc.gov/standards/alto/ns-v4#\">\n"
      "<Description><MeasurementUnit>pixel</MeasurementUnit>"
      "<sourceImageInformation><fileName>{}</fileName></sourceImageInformation></Description>\n"
      "<Layout><Page ID=\"page\" PHYSICAL_IMG_NR=\"1\" WIDTH=\"{}\" HEIGHT=\"{}\"><PrintSpace{}>\n",
      markup_escaped(image_url), text.size.width, text.size.height,
      alto_place(Rect::of(text.size)));
  int number = 0;
  for (const Block& block : text.blocks) {
    xml += fmt::format("<TextBlock ID=\"block{}\"{}>\n", ++number, alto_place(block.box));
    for (const Line& line : block.lines) xml += alto_line(line);
    xml += "</TextBlock>\n";
  }
  xml += "</PrintSpace></Page></Layout>\n</alto>\n";
  return xml;
}

std::string to_hocr(const PageText& text, std::string_view image_url) {
  std::string html = fmt::format(
      "<!DOCTYPE html>\n<html xmlns=\"http://www.w3.org/1999/xhtml\">\n"
      "<head><meta charset=\"utf-8\"/><title>hOCR</title><meta name=\"ocr-system\" "
      "content=\"Platen\"/>"
      "<meta name=\"ocr-capabilities\" content=\"ocr_page ocr_par ocr_line ocrx_word\"/></head>\n"
      "<body><div class=\"ocr_page\" title=\"{}; image &quot;{}&quot;\">\n",
      hocr_box(Rect::of(text.size)), markup_escaped(image_url));
  for (const Block& block : text.blocks) {
    html += fmt::format("<p class=\"ocr_par\" title=\"{}\">\n", hocr_box(block.box));
    for (const Line& line : block.lines) html += hocr_line(line);
    html += "</p>\n";
  }
  html += "</div></body>\n</html>\n";
  return html;
}

}  // namespace platen::iiif
