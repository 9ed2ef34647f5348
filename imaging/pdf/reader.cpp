#include "imaging/pdf/reader.hpp"

#include "imaging/masters/formats.hpp"
#include "imaging/readers/decoder_memory.hpp"
#include "support/error.hpp"
#include "support/process/tool.hpp"

namespace platen::imaging::pdf {
namespace {

constexpr double points_an_inch = 72;
constexpr ToolLimits limits{.processor_seconds = 300, .memory_bytes = std::uint64_t{4} << 30};

/// Poppler widens a picture by a pixel, and so blurs it, if its far edge falls exactly on a
/// pixel's.
std::string resolution_for(Pixels length, double points) {
  return fmt::format("{:.9f}", (static_cast<double>(length) - 0.01) / points * points_an_inch);
}

class PageDrawer final : public StreamDecoder {
 public:
  PageDrawer(const StampedSource& file, Page page, Layout layout)
      : file_(&file), page_(std::move(page)), layout_(layout) {}

  void decode(const TakeRow& take) const override {
    const Size size = page_.size;
    const DecoderMemory memory(2 * layout_.bytes(size.area()), MemoryClaim::Taker::helper_process);
    const std::string header =
        fmt::format("P{}\n{} {}\n255\n", page_.is_gray ? 5 : 6, size.width, size.height);
    const std::size_t row_bytes = layout_.bytes(size.width);
    std::string pending;
    Pixels y = -1;  // The header comes first.
    const auto take_rows = [&](std::string_view bytes) {
      pending += bytes;
      std::size_t used = 0;
      if (y < 0 && pending.size() >= header.size()) {
        if (!pending.starts_with(header))
          fail(Fault::damaged_file, "the page has an unexpected size");
        used = header.size();
        y = 0;
      }
      for (; y >= 0 && y < size.height && pending.size() - used >= row_bytes; used += row_bytes) {
        take(y++, reinterpret_cast<const std::uint8_t*>(&pending[used]));
      }
      pending.erase(0, used);
    };
    const ToolOutcome outcome = run_tool("pdftoppm", arguments(), *file_, limits, take_rows);
    if (!outcome.failure.empty() || y != size.height) {
      fail(outcome.fault(), "the page cannot be drawn ({})",
           outcome.complaint.empty() ? outcome.failure : outcome.complaint);
    }
  }

 private:
  [[nodiscard]] std::vector<std::string> arguments() const {
    const std::string number = std::to_string(page_.number);
    std::vector<std::string> words{
        "-f",       number,
        "-l",       number,
        "-cropbox", "-scale-dimension-before-rotation",
        "-rx",      resolution_for(page_.size.width, page_.width_points),
        "-ry",      resolution_for(page_.size.height, page_.height_points)};
    if (page_.is_gray) words.emplace_back("-gray");
    words.emplace_back(tool_input);
    return words;
  }

  const StampedSource* file_;
  Page page_;
  Layout layout_;
};

std::optional<OpenPage> read_scan(const std::shared_ptr<const StampedSource>& file,
                                  const Page& page) {
  try {
    OpenPage scan{std::make_shared<const SourceRange>(file, page.scan_offset, page.scan_size)};
    scan.image = read_stored_image(*scan.source);
    scan.image.orientation = Orientation{}.turned(page.quarter_turns);  // PDF ignores EXIF.
    const Size size = scan.image.orientation.apply(scan.image.levels.front().geometry.size);
    if (size == page.size && !scan.image.layout.alpha) return scan;
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
  }
  return std::nullopt;
}

}  // namespace

OpenPage read(const std::shared_ptr<const StampedSource>& file, const Page& page) {
  check_dimensions(page.size);
  std::optional<OpenPage> opened = page.scan_size > 0 ? read_scan(file, page) : std::nullopt;
  if (!opened) {
    const Layout layout{page.is_gray ? 1 : 3};
    opened = {file, {layout}};
    opened->image.levels.push_back(
        {.geometry = {1, page.size}, .stream = std::make_unique<PageDrawer>(*file, page, layout)});
  }
  opened->image.dpi = static_cast<double>(page.size.width) / page.width_points * points_an_inch;
  return std::move(*opened);
}

}  // namespace platen::imaging::pdf
