#include <algorithm>

#include "indexer/text/formats/formats.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

Rect poppler_box(const Tag& tag) {
  return box_between(number_in(tag["xmin"]), number_in(tag["ymin"]), number_in(tag["xmax"]),
                     number_in(tag["ymax"]));
}

class PopplerLayout final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    take_characters();
    if (tag.name == "page") start_page(number_in(tag["width"]), number_in(tag["height"]), "");
    if (tag.name == "block") start_block(poppler_box(tag));
    if (tag.name == "line") start_line(poppler_box(tag));
    if (tag.name == "word") box_ = poppler_box(tag);
  }

  void close(std::string_view name) override {
    if (name == "word") add_word(take_characters(), box_);
    if (name == "line") put_in_reading_order(line().words);
    if (name == "page") end_page();
  }

 private:
  /// Poppler lists words and their letters from left to right.
  static void put_in_reading_order(std::vector<iiif::Word>& words) {
    const auto is_turned = [](const iiif::Word& word) { return is_right_to_left(word.text); };
    // Numbers and signs have no direction of their own.
    const auto is_plain = [](const iiif::Word& word) {
      return !is_right_to_left(word.text + "\u05d0");
    };
    for (iiif::Word& word : words) {
      if (is_turned(word)) word.text = text_of(reordered(word.text));
    }
    const bool is_line_turned =
        std::ranges::count_if(words, is_turned) > std::ranges::count_if(words, is_plain);
    if (is_line_turned) std::ranges::reverse(words);
    const auto runs_against = is_line_turned ? +is_plain : +is_turned;
    for (auto start = words.begin(); start != words.end();) {
      const auto end = std::find_if_not(start, words.end(), runs_against);
      std::reverse(start, end);
      start = std::find_if(end, words.end(), runs_against);
    }
  }

  Rect box_;
};

}  // namespace

void read_poppler_layout(const ByteSource& source, const TakePage& take) {
  PopplerLayout handler(take);
  read_xml(source, handler);
}

}  // namespace platen::indexer
