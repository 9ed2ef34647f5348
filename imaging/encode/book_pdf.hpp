#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "iiif/text/page_text.hpp"

namespace platen::imaging {

/// Writes a searchable PDF in one pass: on each page a JPEG, and its words as invisible text.
class BookPdf {
 public:
  struct Page {
    Size jpeg_size;
    int colours = 3;
    /// The resolution of the pixels in which the text's boxes are given; 0 if unknown.
    int dpi = 0;
    std::string label;
  };

  explicit BookPdf(std::function<void(std::string_view)> write);

  /// `write_jpeg` must add exactly `jpeg_bytes` to the output.
  void add_page(const Page& page, const iiif::PageText& text, std::uint64_t jpeg_bytes,
                const std::function<void()>& write_jpeg);
  void finish(std::string_view title, std::string_view author);

 private:
  void put(std::string_view bytes);
  void start_object(int number);
  void put_object(int number, std::string_view body);
  std::string shown(std::string_view text, const Rect& box, Pixels page_height);
  [[nodiscard]] std::string unicode_map() const;

  std::function<void(std::string_view)> write_;
  std::uint64_t size_ = 0;
  std::map<int, std::uint64_t> offsets_;
  /// Each letter's code in the font, in order of first use.
  std::map<char32_t, std::size_t> codes_;
  std::string labels_;
  std::string kids_;
  int pages_ = 0;
};

}  // namespace platen::imaging
