#include <algorithm>
#include <limits>
#include <map>
#include <ranges>

#include "indexer/text/formats/formats.hpp"

namespace platen::indexer {
namespace {

/// PAGE XML gives an element's outline and text as its children, so each is held until it closes.
class PageXml final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    take_characters();
    if (tag.name == "page")
      start_page(number_in(tag["imagewidth"]), number_in(tag["imageheight"]), tag["imagefilename"]);
    note_order(tag);
    if (is_part(tag.name)) open_.push_back({{std::string(tag["id"])}, std::string(tag["type"])});
    if (open_.empty()) return;
    Part& part = open_.back();
    if (tag.name == "coords" || tag.name == "point") {
      const auto points = tag.name == "coords"
                              ? numbers_in(tag["points"])
                              : std::vector{number_in(tag["x"]), number_in(tag["y"])};
      part.outline.insert(part.outline.end(), points.begin(), points.end());
    }
    if (tag.name == "textequiv") {
      // Of several readings, the one with the lowest index is the main one.
      const double index = number_in(tag["index"]);
      is_main_reading_ = part.text.empty() || index < part.reading;
      if (!is_main_reading_) return;
      part.reading = index;
      part.confidence = tag["conf"].empty() ? -1 : confidence_of(100 * number_in(tag["conf"]));
    }
  }

  void close(std::string_view name) override {
    if (name == "unicode" && !open_.empty() && is_main_reading_)
      open_.back().text = take_characters();
    if (name.starts_with("orderedgroup") || name.starts_with("unorderedgroup")) group_.pop_back();
    if (name == "page") finish();
    if (!is_part(name)) return;
    Part part = std::move(open_.back());
    open_.pop_back();
    const std::string_view kind = name.substr(0, name.rfind("region"));
    const bool is_picture = kind == "image" || kind == "graphic" || kind == "linedrawing" ||
                            kind == "chart" || kind == "map";
    // Handwriting and holes in the paper are graphic regions too.
    if (is_picture && part.type != "handwritten-annotation" && part.type != "signature" &&
        part.type != "punch-hole")
      add_picture({part.box(), "", part.type + ' ' + std::string(kind)});
    if (kind == "separator") add_rule(part.box());
    if (name == "textregion" || name == "tablecell") {
      for (const Part& outer : open_ | std::views::reverse) part.ids.push_back(outer.ids.front());
      regions_.push_back(std::move(part));
    } else if ((name == "textline" || name == "word") && !open_.empty()) {
      open_.back().parts.push_back(std::move(part));
    }
  }

 private:
  struct Part {
    std::vector<std::string> ids;  ///< Its own, and for a region then those around it, outwards.
    std::string type;
    std::vector<double> outline;
    std::string text;
    double reading = 0;
    int confidence = -1;
    std::vector<Part> parts;

    [[nodiscard]] Rect box() const {
      Rect around;
      for (std::size_t i = 1; i < outline.size(); i += 2) {
        const Rect point = box_between(outline[i - 1], outline[i], outline[i - 1], outline[i]);
        around = iiif::united(around, {point.x, point.y, 1, 1});
      }
      return around;
    }
  };

  static bool is_part(std::string_view name) {
    return name.ends_with("region") || name == "tablecell" || name == "textline" ||
           name == "word" || name == "glyph";
  }

  void note_order(const Tag& tag) {
    const bool is_group =
        tag.name.starts_with("orderedgroup") || tag.name.starts_with("unorderedgroup");
    if (!is_group && (!tag.name.starts_with("regionref") || group_.empty())) return;
    group_.push_back(tag["index"].empty() ? static_cast<double>(order_.size())
                                          : number_in(tag["index"]));
    order_.emplace(tag["regionref"], group_);
    if (!is_group) group_.pop_back();
  }

  void add_line(const Part& given) {
    start_line(given.box());
    const auto is_blank = [](const Part& word) { return word.text.empty(); };
    if (given.text.empty() || std::ranges::none_of(given.parts, is_blank)) {
      for (const Part& word : given.parts) add_word(word.text, word.box(), word.confidence);
    }
    if (line().words.empty()) {
      add_words(given.text, given.box(), given.confidence);
      return;
    }
    // Punctuation may be a word of its own. The line's text shows where the spaces are.
    std::size_t end = 0;
    for (iiif::Word& word : line().words) {
      const std::size_t start = given.text.find(word.text, end);
      if (start == std::string::npos || start > end + 2) return;
      word.is_joined = start == end && end > 0;
      end = start + word.text.size();
    }
  }

  /// A region that the reading order does not name, such as a table's cell, goes with the one
  /// around it, after the parts of that which are named. Failing that, it comes last.
  [[nodiscard]] std::vector<double> place_of(const Part& region) const {
    std::vector<double> place;
    for (const std::string& id : region.ids) {
      const auto named = order_.find(id);
      if (id.empty() || named == order_.end()) continue;
      place = named->second;
      if (id == region.ids.front()) return place;
      break;
    }
    place.push_back(std::numeric_limits<double>::infinity());
    return place;
  }

  void finish() {
    std::ranges::stable_sort(regions_, {}, [&](const Part& region) { return place_of(region); });
    std::string last_line;
    for (const Part& region : std::exchange(regions_, {})) {
      start_block(region.box());
      for (const Part& given : region.parts) add_line(given);
      // A catchword may be a region without lines, and also stand in its neighbour's line.
      if (line().words.empty() && !last_line.ends_with(region.text))
        add_lines(region.text, region.box());
      last_line = region.parts.empty() ? "" : region.parts.back().text;
    }
    end_page();
  }

  std::vector<Part> open_;
  std::vector<Part> regions_;
  std::vector<double> group_;                         ///< The indices of the open groups.
  std::map<std::string, std::vector<double>> order_;  ///< By region.
  bool is_main_reading_ = false;
};

}  // namespace

void read_page_xml(const ByteSource& source, const TakePage& take) {
  PageXml handler(take);
  read_xml(source, handler);
}

}  // namespace platen::indexer
