#include <algorithm>

#include "indexer/text/formats/formats.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

Rect box_of(const Tag& tag) {
  return box_between(number_in(tag["xmin"]), number_in(tag["ymin"]), number_in(tag["xmax"]),
                     number_in(tag["ymax"]));
}

class PopplerLayout final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    take_characters();
    if (tag.name == "page") start_page(number_in(tag["width"]), number_in(tag["height"]), "");
    if (tag.name == "block") start_block(box_of(tag));
    if (tag.name == "line") start_line(box_of(tag));
    if (tag.name == "word") box_ = box_of(tag);
  }

  void close(std::string_view name) override {
    if (name == "word") add_word(take_characters(), box_);
    if (name == "line") put_in_reading_order(line().words);
    if (name == "page") end_page();
  }

 private:
  /// Poppler lists words and their letters from left to right.
  static void put_in_reading_order(std::vector<iiif::Word>& words) {
    std::size_t reversed = 0;
    for (iiif::Word& word : words) {
      if (!is_right_to_left(word.text)) continue;
      std::u32string letters = letters_of(word.text);
      std::ranges::reverse(letters);
      word.text = text_of(letters);
      ++reversed;
    }
    if (2 * reversed > words.size()) std::ranges::reverse(words);
  }

  Rect box_;
};

}  // namespace

void read_poppler_layout(const ByteSource& source, const TakePage& take) {
  PopplerLayout handler(take);
  read_xml(source, handler);
}

}  // namespace platen::indexer
