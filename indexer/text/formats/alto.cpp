#include <algorithm>
#include <map>

#include "indexer/text/formats/formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

Rect box_of(const Tag& tag) {
  const double left = number_in(tag["hpos"]);
  const double top = number_in(tag["vpos"]);
  return box_between(left, top, left + number_in(tag["width"]), top + number_in(tag["height"]));
}

class Alto final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    take_characters();
    if (tag.name == "page")
      start_page(number_in(tag["width"]), number_in(tag["height"]), image_name_);
    note_picture(tag);
    if (tag.name == "graphicalelement") add_rule(box_of(tag));
    if (tag.name == "elementref") order_.emplace(tag["ref"], order_.size());
    if (tag.name == "textblock") {
      start_block(box_of(tag));
      block_ids_.resize(page().text.blocks.size());
      block_ids_.back() = tag["id"];
    }
    if (tag.name == "textline") start_line(box_of(tag));
    if (tag.name == "string") add_string(tag);
    if (tag.name == "hyp") add_hyphen(trim(tag["content"]));
  }

  void close(std::string_view name) override {
    if (name == "filename") image_name_ = trim(take_characters());
    if (name == "measurementunit") {
      const std::string unit = to_lower(trim(take_characters()));
      if (unit != "pixel") page().units_an_inch = unit == "mm10" ? 254 : 1200;
    }
    if (name == "textline" && is_broken_) add_hyphen("");
    if (name == "page") {
      follow_reading_order();
      end_page();
    }
  }

 private:
  /// Only one that names every block.
  void follow_reading_order() {
    const std::vector<std::string> ids = std::exchange(block_ids_, {});
    std::vector<iiif::Block>& blocks = page().text.blocks;
    if (ids.size() != blocks.size() ||
        !std::ranges::all_of(ids, [&](const std::string& id) { return order_.contains(id); }))
      return;
    std::multimap<std::size_t, iiif::Block> ordered;
    for (std::size_t i = 0; i < ids.size(); ++i)
      ordered.emplace(order_[ids[i]], std::move(blocks[i]));
    blocks.clear();
    for (auto& [place, block] : ordered) blocks.push_back(std::move(block));
  }

  /// eScriptorium marks one as a block of text with a label from the SegmOnto vocabulary.
  void note_picture(const Tag& tag) {
    if (tag.name == "othertag" && tag["label"].starts_with("GraphicZone"))
      picture_labels_.emplace(tag["id"], tag["label"]);
    const auto label = picture_labels_.find(std::string(tag["tagrefs"]));
    if (tag.name == "illustration" ||
        (tag.name == "composedblock" && equal_ignoring_case(tag["type"], "illustration"))) {
      add_picture({box_of(tag), "", std::string(tag["type"])});
    } else if (tag.name == "textblock" && label != picture_labels_.end()) {
      add_picture({box_of(tag), "", label->second});
    }
  }

  void add_string(const Tag& tag) {
    const int confidence = tag["wc"].empty() ? -1 : confidence_of(100 * number_in(tag["wc"]));
    // Kraken and Transkribus write a whole line as one string.
    if (line().words.empty() && contains(trim(tag["content"]), " ") &&
        10 * box_of(tag).width >= 9 * line().box.width) {
      add_words(tag["content"], box_of(tag), confidence);
    } else {
      add_word(tag["content"], box_of(tag), confidence);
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
  std::map<std::string, std::size_t> order_;  ///< By the ids of elements.
  std::vector<std::string> block_ids_;
  std::map<std::string, std::string> picture_labels_;  ///< By their ids.
  bool is_broken_ = false;
};

}  // namespace

void read_alto(const ByteSource& source, const TakePage& take) {
  Alto handler(take);
  read_xml(source, handler);
}

}  // namespace platen::indexer
