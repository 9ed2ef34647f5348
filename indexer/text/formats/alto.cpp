#include <map>

#include "indexer/text/formats/alto_reading_order.hpp"
#include "indexer/text/formats/formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

Rect alto_box(const Tag& tag) {
  const double left = number_in(tag["hpos"]);
  const double top = number_in(tag["vpos"]);
  return box_between(left, top, left + number_in(tag["width"]), top + number_in(tag["height"]));
}

constexpr int mm10_an_inch = 254;

/// Up to version 2.0 a file may leave out its unit, which is then a tenth of a millimetre. Later
/// versions have no default.
bool defaults_to_mm10(const Tag& root) {
  const std::string_view space = root["xmlns"];
  return !contains(space, "/ns-v") || contains(space, "/ns-v2");
}

class Alto final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    take_characters();
    if (tag.name == "alto" && defaults_to_mm10(tag)) page().units_an_inch = mm10_an_inch;
    if (tag.name == "page")
      start_page(number_in(tag["width"]), number_in(tag["height"]), image_name_);
    note_picture(tag);
    if (tag.name == "graphicalelement") add_rule(alto_box(tag));
    if (tag.name == "textblock") start_block(alto_box(tag));
    if (tag.name == "textline") start_line(alto_box(tag));
    if (tag.name == "string") add_string(tag);
    order_.open(tag, page().text.blocks);
    if (tag.name == "hyp") add_hyphen(trim(tag["content"]));
  }

  void close(std::string_view name) override {
    if (name == "filename") image_name_ = trim(take_characters());
    if (name == "measurementunit") {
      const std::string unit = to_lower(trim(take_characters()));
      if (!unit.empty()) page().units_an_inch = 0;
      if (unit == "mm10") page().units_an_inch = mm10_an_inch;
      if (unit == "inch1200") page().units_an_inch = 1200;
    }
    if (name == "textline" && is_broken_) add_hyphen("");
    order_.close(name);
    if (name == "page") {
      order_.arrange(page().text.blocks);
      end_page();
    }
  }

 private:
  /// eScriptorium marks one as a block of text with a label from the SegmOnto vocabulary.
  void note_picture(const Tag& tag) {
    if (tag.name == "othertag" && tag["label"].starts_with("GraphicZone"))
      picture_labels_.emplace(tag["id"], tag["label"]);
    if (tag.name == "illustration" ||
        (tag.name == "composedblock" && equal_ignoring_case(tag["type"], "illustration")))
      add_picture({alto_box(tag), "", std::string(tag["type"])});
    if (tag.name != "textblock") return;
    for (const std::string_view id : split(tag["tagrefs"], ' ')) {
      const auto label = picture_labels_.find(std::string(id));
      if (id.empty() || label == picture_labels_.end()) continue;
      add_picture({alto_box(tag), "", label->second});
      return;
    }
  }

  void add_string(const Tag& tag) {
    const int confidence = tag["wc"].empty() ? -1 : confidence_of(100 * number_in(tag["wc"]));
    // Kraken and Transkribus write a whole line as one string.
    if (line().words.empty() && contains(trim(tag["content"]), " ") &&
        10 * alto_box(tag).width >= 9 * line().box.width) {
      add_words(tag["content"], alto_box(tag), confidence);
    } else {
      add_word(tag["content"], alto_box(tag), confidence);
    }
    is_broken_ = tag["subs_type"] == "HypPart1";
  }

  void add_hyphen(std::string_view given) {
    is_broken_ = false;
    if (line().words.empty() || !iiif::before_hyphen(line().words.back().text).empty()) return;
    // Some write a character's number, or a soft hyphen, for the one that is printed.
    const bool is_shown =
        !iiif::before_hyphen("a" + std::string(given)).empty() && given != "\u00ad";
    line().words.back().text += is_shown ? given : "-";
  }

  std::string image_name_;
  AltoReadingOrder order_;
  std::map<std::string, std::string> picture_labels_;  ///< By their ids.
  bool is_broken_ = false;
};

}  // namespace

void read_alto(const ByteSource& source, const TakePage& take) {
  Alto handler(take);
  read_xml(source, handler);
}

}  // namespace platen::indexer
