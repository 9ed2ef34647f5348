#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "iiif/text/page_text.hpp"
#include "support/text/markup.hpp"

namespace platen::indexer {

/// Files give fractions of their units, so their boxes are kept this much larger until they are
/// scaled to the image.
constexpr Pixels subunits = 64;

/// One page of an OCR file, before it is scaled to its image.
struct ImportedPage {
  std::string image_name;  ///< As the file gives it, if it does.
  iiif::PageText text;     ///< In subunits. Its size is 0 if the file does not say.
  int units_an_inch = 0;   ///< 0 for pixels.
};

/// Returns whether more pages are wanted.
using TakePage = std::function<bool(ImportedPage)>;

/// The numbers in a text, whatever stands between them.
std::vector<double> numbers_in(std::string_view text);
/// The first number in a text; 0 if there is none.
double number_in(std::string_view text);
Rect box_between(double left, double top, double right, double bottom);
/// -1 unless `per_cent` is from 0 to 100.
int confidence_of(double per_cent);

/// The base of every OCR format's reader, which collects words into pages. It mends what files
/// leave out: boxes, lines and blocks. Lines and blocks without words are dropped.
class PageBuilder : public MarkupHandler {
 public:
  explicit PageBuilder(TakePage take) : take_(std::move(take)) {}

  void open(const Tag& /*tag*/) override {}
  void close(std::string_view /*name*/) override {}
  void characters(std::string_view text) override;
  [[nodiscard]] bool has_enough() const override { return has_enough_; }

  void start_page(double width, double height, std::string_view image_name);
  void end_page();
  void start_block(const Rect& box);
  void start_line(const Rect& box);
  void add_word(std::string_view text, const Rect& box, int confidence = -1);
  /// For a line without boxes for its words. They share its box by their lengths.
  void add_words(std::string_view text, const Rect& box, int confidence = -1);
  /// The same for a block without boxes for its lines.
  void add_lines(std::string_view text, const Rect& box);
  /// Passed over if it has neither a box nor a description.
  void add_picture(iiif::Picture picture);
  void add_rule(const Rect& box);

 protected:
  /// The characters since the last call.
  std::string take_characters() { return std::exchange(characters_, {}); }
  /// The line that was started last.
  iiif::Line& line();
  ImportedPage& page() { return page_; }

 private:
  TakePage take_;
  ImportedPage page_;
  std::string characters_;
  std::size_t words_ = 0;
  bool has_enough_ = false;
};

}  // namespace platen::indexer
