#include <algorithm>
#include <ranges>

#include "indexer/text/formats/formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// What follows a property's name in a title such as "bbox 0 0 9 9; x_wconf 90".
std::string_view property(const Tag& tag, std::string_view name) {
  for (const std::string_view part : split(tag["title"], ';')) {
    const std::string_view given = trim(part);
    if (given.substr(0, given.find_first_of(" \t\r\n")) == name)
      return trim(given.substr(name.size()), " \t\r\n\"'");
  }
  return "";
}

Rect hocr_box(const Tag& tag) {
  const std::vector<double> box = numbers_in(property(tag, "bbox"));
  return box.size() < 4 ? Rect{} : box_between(box[0], box[1], box[2], box[3]);
}

constexpr std::size_t longest_description = 1 << 16;

enum class Role { none, page, block, line, word, hidden, picture, description, rule };

Role role_of(const Tag& tag) {
  if (tag.name == "del" || tag.name == "script" || tag.name == "style")
    return Role::hidden;  // <del> is another reading.
  if (tag.name == "image-desc") return Role::description;
  for (const std::string_view name : split(tag["class"], ' ')) {
    if (name == "ocr_photo" || name == "ocr_image" || name == "ocr_linedrawing")
      return Role::picture;
    if (name == "ocr_separator") return Role::rule;
    if (name == "ocr_page") return Role::page;
    if (name == "ocrx_word" || name == "ocr_word") return Role::word;
    if (name == "ocr_carea" || name == "ocr_par" || name == "ocrx_block") return Role::block;
    if (name == "ocr_line" || name == "ocrx_line" || name == "ocr_header" || name == "ocr_footer" ||
        name == "ocr_caption" || name == "ocr_textfloat" || name == "ocr_pageno" ||
        name == "ocr_title" || name == "ocr_dropcap") {
      return Role::line;
    }
    // Tesseract lists the other readings of a letter so.
    if (name == "ocrx_cinfo" &&
        (contains(tag["id"], "choice") || tag["id"].starts_with("timestep")))
      return Role::hidden;
  }
  return Role::none;
}

class Hocr final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    Element element{role_of(tag), hocr_box(tag)};
    if (element.role == Role::word && is_in(Role::word)) element.role = Role::none;
    if (element.role == Role::word) {
      const std::string_view given =
          property(tag, property(tag, "x_wconf").empty() ? "x_conf" : "x_wconf");
      element.confidence = given.empty() ? -1 : confidence_of(number_in(given));
    }
    if (element.role == Role::page) {
      take_characters();
      if (is_in_page_) end_page();  // One that was never closed.
      is_in_page_ = true;
      start_page(static_cast<double>(element.box.right()) / subunits,
                 static_cast<double>(element.box.bottom()) / subunits, property(tag, "image"));
    }
    // Tesseract calls every picture a photo.
    if (element.role == Role::picture) add_picture({element.box});
    if (element.role == Role::rule) add_rule(element.box);
    if (element.role == Role::description) {
      open_.push_back(element);
      described_ = {{}, "", std::string(tag["type"])};
      return;
    }
    if (element.role != Role::none && element.role != Role::hidden) take_loose_text();
    if (element.role == Role::block) start_block(element.box);
    if (element.role == Role::line) start_line(element.box);
    if (element.role == Role::word && !is_in(Role::line) && !continues_line(element.box))
      start_line({});
    open_.push_back(element);
  }

  void characters(std::string_view text) override {
    if (is_in(Role::description)) {
      described_.description +=
          text.substr(0, described_.description.size() < longest_description ? text.size() : 0);
      return;
    }
    // A word that is given letter by letter has line breaks between them.
    const bool is_layout = is_in(Role::word) && trim(text).empty();
    if (!is_in(Role::hidden) && !is_layout) PageBuilder::characters(text);
  }

  void close(std::string_view /*name*/) override {
    if (open_.empty()) return;
    const Element element = open_.back();
    if (element.role == Role::line && line().words.empty())
      add_words(take_characters(), element.box);
    if (element.role == Role::line || element.role == Role::block) take_loose_text();
    open_.pop_back();
    if (element.role == Role::description) add_picture(std::exchange(described_, {}));
    if (element.role == Role::word) add_word(take_characters(), element.box, element.confidence);
    if (element.role == Role::page && std::exchange(is_in_page_, false)) end_page();
  }

 private:
  struct Element {
    Role role;
    Rect box;
    int confidence = -1;
  };

  [[nodiscard]] bool is_in(Role role) const {
    return std::ranges::find(open_, role, &Element::role) != open_.end();
  }

  /// For words that stand in no line.
  bool continues_line(const Rect& box) {
    if (line().words.empty()) return true;
    const Rect& last = line().words.back().box;
    return box.y < last.bottom() && last.y < box.bottom();
  }

  /// What stands in no word's element, such as a hyphen after one, or a paragraph without lines.
  void take_loose_text() {
    const std::string all = take_characters();
    std::string_view text = trim(all);
    const auto inmost_first = std::views::reverse(open_);
    const auto holder = std::ranges::find_if(inmost_first, [](const Element& each) {
      return each.role == Role::line || each.role == Role::block;
    });
    if (text.empty() || holder == inmost_first.end()) return;
    if (holder->role == Role::block) {
      add_lines(text, holder->box);
      return;
    }
    const bool is_hyphen = iiif::before_hyphen("a" + std::string(text)) == "a";
    if (!line().words.empty() && (is_hyphen || text.data() == all.data())) {
      const std::string_view ending = text.substr(0, text.find_first_of(" \t\r\n"));
      line().words.back().text += ending;
      text.remove_prefix(ending.size());
    }
    add_words(text, {});
  }

  std::vector<Element> open_;
  iiif::Picture described_;
  bool is_in_page_ = false;
};

}  // namespace

void read_hocr(const ByteSource& source, const TakePage& take) {
  Hocr handler(take);
  read_html(source, handler);
}

}  // namespace platen::indexer
