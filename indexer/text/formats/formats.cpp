#include "indexer/text/formats/formats.hpp"

#include <algorithm>

#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/utf8_reader.hpp"

namespace platen::indexer {
namespace {

constexpr std::uint64_t largest_plain_page = 4 << 20;

void read_plain(const ByteSource& source, const TakePage& take) {
  if (source.size() > largest_plain_page) fail(Fault::damaged_file, "it is too long for one page");
  Utf8Reader reader(source);
  std::string text;
  for (std::string piece; !(piece = reader.next()).empty();) text += piece;
  if (!contains(text, "\n")) std::ranges::replace(text, '\r', '\n');
  PageBuilder page(take);
  page.start_page(0, 0, "");
  page.add_lines(text, {});
  page.end_page();
}

}  // namespace

std::string_view text_format_of(const ByteSource& source, std::string_view name) {
  const std::string extension = store::extension_of(name);
  const std::string root = root_of(source);
  if (root == "alto") return "alto";
  if (root == "pcgts") return "page";
  if (root == "djvuxml") return "djvu";
  const bool is_named_plain = extension == "txt" || extension == "text";
  const bool is_html =
      root == "html" || root == "body" || root == "div" || root == "head" || root == "meta";
  if (is_html && (!is_named_plain || contains(Utf8Reader(source).next(), "ocr_page")))
    return "hocr";
  if (is_named_plain) return "plain";
  const bool claims_markup = extension == "xml" || extension == "hocr" || extension == "alto";
  if (root.empty() && claims_markup) {
    fail(Fault::damaged_file, "line 1: it is {}",
         source.size() == 0 ? "empty" : "neither XML nor HTML");
  }
  return "";
}

void read_pages(const ByteSource& source, std::string_view format, const TakePage& take) {
  if (format == "alto") read_alto(source, take);
  if (format == "page") read_page_xml(source, take);
  if (format == "hocr") read_hocr(source, take);
  if (format == "djvu") read_djvu(source, take);
  if (format == "plain") read_plain(source, take);
}

}  // namespace platen::indexer
