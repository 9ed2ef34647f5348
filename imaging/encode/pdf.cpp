#include <vector>

#include <fmt/core.h>

#include "imaging/encode/encoders.hpp"

namespace platen::imaging {

void write_pdf(Rows& rows, int quality, Spool& out) {
  // A pixel is a point, unless the page would pass the 200 inches that readers can open.
  const auto [width, height] = rows.size();
  const double scale = std::min(1.0, 14400.0 / static_cast<double>(rows.size().longer_side()));
  const double page_width = static_cast<double>(width) * scale;
  const double page_height = static_cast<double>(height) * scale;

  std::vector<std::uint64_t> offsets;
  const auto begin_object = [&](std::string_view text) {
    offsets.push_back(out.size());
    out.append(fmt::format("{} 0 obj\n{}", offsets.size(), text));
  };
  const auto add_object = [&](const std::string& text) { begin_object(text + "\nendobj\n"); };

  out.append("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n");
  add_object("<< /Type /Catalog /Pages 2 0 R >>");
  add_object("<< /Type /Pages /Kids [3 0 R] /Count 1 >>");
  add_object(
      fmt::format("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {:.3f} {:.3f}] /Contents 4 0 R "
                  "/Resources << /XObject << /Scan 5 0 R >> >> >>",
                  page_width, page_height));
  const std::string drawing =
      fmt::format("{:.3f} 0 0 {:.3f} 0 0 cm /Scan Do", page_width, page_height);
  add_object(fmt::format("<< /Length {} >>\nstream\n{}\nendstream", drawing.size(), drawing));

  begin_object(
      fmt::format("<< /Type /XObject /Subtype /Image /Width {} /Height {} /ColorSpace /Device{} "
                  "/BitsPerComponent 8 /Filter /DCTDecode /Length 6 0 R >>\nstream\n",
                  width, height, rows.layout().colours == 1 ? "Gray" : "RGB"));
  const std::uint64_t start = out.size();
  write_jpeg(rows, quality, out);
  const std::uint64_t length = out.size() - start;
  out.append("\nendstream\nendobj\n");
  add_object(std::to_string(length));

  const std::uint64_t table = out.size();
  out.append(fmt::format("xref\n0 {}\n0000000000 65535 f \n", offsets.size() + 1));
  for (const std::uint64_t offset : offsets) out.append(fmt::format("{:010} 00000 n \n", offset));
  out.append(fmt::format("trailer\n<< /Size {} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n",
                         offsets.size() + 1, table));
}

}  // namespace platen::imaging
