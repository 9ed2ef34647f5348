#include "imaging/pdf/inspector/page_facts.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <qpdf/QPDFPageDocumentHelper.hh>
#include <qpdf/QPDFPageLabelDocumentHelper.hh>

#include "imaging/pdf/inspector/page_content.hpp"
#include "imaging/readers/fingerprint.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::pdf {
namespace {

using Object = QPDFObjectHandle;
using Box = Object::Rectangle;

/// In pixels a point, like all resolutions here.
constexpr double drawn_resolution = 300.0 / 72;
constexpr double largest_drawn_area = 100e6;
constexpr double largest_scan_area = 1e9;

double width_of(const Box& box) {
  return box.urx - box.llx;
}

double height_of(const Box& box) {
  return box.ury - box.lly;
}

double area_of(const Box& box) {
  return std::max(width_of(box), 0.0) * std::max(height_of(box), 0.0);
}

Box overlap(const Box& a, const Box& b) {
  return {std::max(a.llx, b.llx), std::max(a.lly, b.lly), std::min(a.urx, b.urx),
          std::min(a.ury, b.ury)};
}

Box visible_box(QPDFPageObjectHelper& page) {
  Box media = page.getMediaBox().getArrayAsRectangle();
  if (area_of(media) == 0) media = {0, 0, 612, 792};  // As viewers do.
  const Box cropped = overlap(media, page.getCropBox().getArrayAsRectangle());
  return area_of(cropped) > 0 ? cropped : media;
}

struct Resolution {
  double across = 0;
  double down = 0;
};

/// The finest at which a fair part of the page is pictured, if pictures make up the page. A scan
/// may come in strips or layers, and with a logo that is finer still.
std::optional<Resolution> scan_resolution(const PageContent& content, const Box& page) {
  double covered = 0;
  std::vector<std::pair<Resolution, double>> shares;
  for (const auto& [stream, size, at] : content.pictures) {
    const double share =
        area_of(overlap(at.transformRectangle({0, 0, 1, 1}), page)) / area_of(page);
    if (!(share > 0)) continue;
    Resolution own{static_cast<double>(size.width) / std::hypot(at.a, at.b),
                   static_cast<double>(size.height) / std::hypot(at.c, at.d)};
    if (std::abs(at.b) > std::abs(at.a)) std::swap(own.across, own.down);
    shares.emplace_back(own, share);
    covered += share;
  }
  std::ranges::sort(shares, std::greater(),
                    [](const auto& each) { return each.first.across * each.first.down; });
  Resolution finest;
  double reached = 0;
  for (const auto& [resolution, share] : shares) {
    if (reached < std::min(0.15, covered / 2)) finest = resolution;
    reached += share;
  }
  const double higher = std::max(finest.across, finest.down);
  // Type on a coarse background is not a scan, though a stamp on a scan leaves it one.
  const bool is_backdrop = content.has_other_marks && higher < drawn_resolution / 3;
  if (covered < (content.has_other_marks ? 0.5 : 0.1) || is_backdrop || !std::isfinite(higher) ||
      higher == 0)
    return std::nullopt;
  // A fax has pixels that are not square.
  if (std::min(finest.across, finest.down) < 0.97 * higher) finest = {higher, higher};
  return finest;
}

Size size_at(const Box& page, Resolution resolution, double largest_area) {
  const double width = width_of(page) * resolution.across;
  const double height = height_of(page) * resolution.down;
  const double scale = std::min(std::sqrt(largest_area / (width * height)), 1.0);
  return {std::max(std::llround(width * scale), 1LL), std::max(std::llround(height * scale), 1LL)};
}

/// Writers round the page's size, so its edges may be a little off those of its scan.
bool fills(const Picture& picture, const Box& page) {
  const QPDFMatrix& at = picture.placement;
  const Box box = at.transformRectangle({0, 0, 1, 1});
  const double off = std::max({std::abs(box.llx - page.llx), std::abs(box.lly - page.lly),
                               std::abs(box.urx - page.urx), std::abs(box.ury - page.ury)});
  return at.a > 0 && at.d > 0 && at.b == 0 && at.c == 0 &&
         off <= std::min(1.0, 0.005 * std::min(width_of(page), height_of(page)));
}

/// True if the stream is an image file that looks the same outside the PDF.
bool stands_alone(Object picture) {
  Object facts = picture.getDict();
  Object filter = facts.getKey("/Filter");
  if (filter.isArray() && filter.getArrayNItems() == 1) filter = filter.getArrayItem(0);
  Object space = facts.getKey("/ColorSpace");
  return (filter.isNameAndEquals("/DCTDecode") || filter.isNameAndEquals("/JPXDecode")) &&
         (space.isNull() || space.isNameAndEquals("/DeviceRGB") ||
          space.isNameAndEquals("/DeviceGray")) &&
         std::ranges::none_of(std::array{"/Decode", "/DecodeParms", "/SMask", "/Mask", "/OC"},
                              [&](const char* key) { return facts.hasKey(key); });
}

bool is_gray(const PageContent& content) {
  return !content.has_other_marks && !content.pictures.empty() &&
         std::ranges::all_of(content.pictures, [&](Picture picture) {
           if (!picture.stream.isStream()) return false;
           Object facts = picture.stream.getDict();
           return facts.getKey("/ColorSpace").isNameAndEquals("/DeviceGray") ||
                  (!picture.stream.isImage(true) && !content.sets_colours);
         });
}

/// Of a scan, its pictures alone count: adding a text layer leaves it the same page.
std::string fingerprint(QPDFPageObjectHelper& page, const PageContent& content, bool is_scan,
                        const std::shared_ptr<const ByteSource>& bytes) {
  std::vector<Object> streams;
  for (Picture picture : content.pictures) {
    if (picture.stream.isStream()) streams.push_back(picture.stream);
  }
  if (!is_scan || streams.size() < content.pictures.size()) {
    std::ranges::copy(page.getPageContents(), std::back_inserter(streams));
    std::ranges::copy(content.forms, std::back_inserter(streams));
  }
  Sha256 hash;
  for (Object& stream : streams) {
    const auto offset = static_cast<std::uint64_t>(std::max<Pixels>(stream.getParsedOffset(), 0));
    const auto length = static_cast<std::uint64_t>(integer_at(stream.getDict(), "/Length"));
    if (offset > bytes->size() || length > bytes->size() - offset) continue;
    hash.add(imaging::fingerprint_of(SourceRange(bytes, offset, length)));
  }
  return hash.hex().substr(0, 32);
}

std::string roman(Pixels number) {
  constexpr std::array<std::pair<Pixels, std::string_view>, 13> values{{{1000, "m"},
                                                                        {900, "cm"},
                                                                        {500, "d"},
                                                                        {400, "cd"},
                                                                        {100, "c"},
                                                                        {90, "xc"},
                                                                        {50, "l"},
                                                                        {40, "xl"},
                                                                        {10, "x"},
                                                                        {9, "ix"},
                                                                        {5, "v"},
                                                                        {4, "iv"},
                                                                        {1, "i"}}};
  std::string text;
  for (const auto& [value, letters] : values) {
    for (; number >= value; number -= value) text += letters;
  }
  return text;
}

std::string label_text(Object label) {
  if (!label.isDictionary()) return "";
  std::string prefix = label.getKey("/P").isString() ? label.getKey("/P").getUTF8Value() : "";
  const std::string style = label.getKey("/S").isName() ? label.getKey("/S").getName() : "";
  const Pixels number = std::clamp<Pixels>(integer_at(label, "/St"), 1, 1'000'000);
  if (style.empty()) return prefix;
  if (style == "/D" || number > 5000) return prefix + std::to_string(number);
  const std::string letters =
      to_lower(style) == "/r"
          ? roman(number)
          : std::string(((number - 1) / 26) + 1, static_cast<char>('a' + ((number - 1) % 26)));
  return prefix + (style == to_lower(style) ? letters : to_upper(letters));
}

Page describe(QPDFPageObjectHelper& helper, bool is_encrypted,
              const std::shared_ptr<const ByteSource>& bytes) {
  const Box box = visible_box(helper);
  const PageContent content = read_content(helper);
  const auto resolution = scan_resolution(content, box);
  Page page{.size = resolution
                        ? size_at(box, *resolution, largest_scan_area)
                        : size_at(box, {drawn_resolution, drawn_resolution}, largest_drawn_area),
            .width_points = width_of(box),
            .height_points = height_of(box),
            .is_gray = is_gray(content),
            .fingerprint = fingerprint(helper, content, resolution.has_value(), bytes)};
  if (resolution && content.pictures.size() == 1 && fills(content.pictures[0], box)) {
    Object scan = content.pictures[0].stream;
    const Size own = content.pictures[0].size;
    const bool has_square_pixels = std::abs(own.width - page.size.width) * 50 <= own.width &&
                                   std::abs(own.height - page.size.height) * 50 <= own.height;
    if (has_square_pixels) page.size = own;
    if (has_square_pixels && !content.has_other_marks && !content.is_masked && !is_encrypted &&
        scan.isStream() && stands_alone(scan)) {
      page.scan_offset = scan.getParsedOffset();
      page.scan_size = integer_at(scan.getDict(), "/Length");
    }
  }
  Object degrees = helper.getAttribute("/Rotate", false);
  if (degrees.isInteger()) page.quarter_turns = static_cast<int>((degrees.getIntValue() / 90) & 3);
  if (page.quarter_turns % 2 == 1) {
    page.size = page.size.transposed();
    std::swap(page.width_points, page.height_points);
  }
  return page;
}

}  // namespace

std::vector<Page> describe_pages(QPDF& file) {
  const auto bytes = std::make_shared<const FileSource>(file.getFilename());
  QPDFPageLabelDocumentHelper labels(file);
  std::vector<Page> pages;
  for (QPDFPageObjectHelper& helper : QPDFPageDocumentHelper(file).getAllPages()) {
    Page page = describe(helper, file.isEncrypted(), bytes);
    page.label = label_text(labels.getLabelForPage(std::ssize(pages)));
    pages.push_back(std::move(page));
  }
  return pages;
}

}  // namespace platen::imaging::pdf
