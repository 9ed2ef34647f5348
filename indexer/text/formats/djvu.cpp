#include "indexer/text/formats/formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// Left, bottom, right, top, and perhaps a baseline.
Rect djvu_box(const Tag& tag) {
  const std::vector<double> box = numbers_in(tag["coords"]);
  return box.size() < 4 ? Rect{} : box_between(box[0], box[3], box[2], box[1]);
}

class Djvu final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    if (tag.name == "character") return;
    take_characters();
    if (tag.name == "object")
      start_page(number_in(tag["width"]), number_in(tag["height"]), tag["usemap"]);
    if (tag.name == "param" && equal_ignoring_case(tag["name"], "page"))
      page().image_name = tag["value"];
    if (tag.name == "paragraph") start_block(djvu_box(tag));
    if (tag.name == "line") start_line(djvu_box(tag));
    if (tag.name == "word") {
      box_ = djvu_box(tag);
      confidence_ =
          tag["x-confidence"].empty() ? -1 : confidence_of(number_in(tag["x-confidence"]));
    }
  }

  void close(std::string_view name) override {
    if (name == "word") add_word(take_characters(), box_, confidence_);
    if (name == "line" && line().words.empty()) add_words(take_characters(), Rect(line().box));
    if (name == "object") end_page();
  }

 private:
  Rect box_;
  int confidence_ = -1;
};

}  // namespace

void read_djvu(const ByteSource& source, const TakePage& take) {
  Djvu handler(take);
  read_xml(source, handler);
}

}  // namespace platen::indexer
