#include <algorithm>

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

Rect box_of(const Tag& tag) {
  const std::vector<double> box = numbers_in(property(tag, "bbox"));
  return box.size() < 4 ? Rect{} : box_between(box[0], box[1], box[2], box[3]);
}

enum class Role { none, page, block, line, word, hidden };

Role role_of(const Tag& tag) {
  if (tag.name == "del" || tag.name == "script" || tag.name == "style")
    return Role::hidden;  // <del> is another reading.
  for (const std::string_view name : split(tag["class"], ' ')) {
    if (name == "ocr_page") return Role::page;
    if (name == "ocrx_word" || name == "ocr_word") return Role::word;
    if (name == "ocr_carea" || name == "ocr_par" || name == "ocrx_block") return Role::block;
    if (name == "ocr_line" || name == "ocrx_line" || name == "ocr_header" || name == "ocr_footer" ||
        name == "ocr_caption" || name == "ocr_textfloat" || name == "ocr_pageno") {
      return Role::line;
    }
    if (name == "ocrx_cinfo" && !property(tag, "x_confs").empty()) return Role::hidden;
  }
  return Role::none;
}

class Hocr final : public PageBuilder {
 public:
  using PageBuilder::PageBuilder;

  void open(const Tag& tag) override {
    Element element{role_of(tag), box_of(tag)};
    if (element.role == Role::word && is_in(Role::word)) element.role = Role::none;
    if (element.role == Role::word) {
      const std::string_view given =
          property(tag, property(tag, "x_wconf").empty() ? "x_conf" : "x_wconf");
      element.confidence = given.empty() ? -1 : confidence_of(number_in(given));
    }
    if (element.role == Role::page) {
      if (is_in_page_) end_page();  // One that was never closed.
      is_in_page_ = true;
      start_page(static_cast<double>(element.box.right()) / subunits,
                 static_cast<double>(element.box.bottom()) / subunits, property(tag, "image"));
    }
    if (element.role == Role::block) start_block(element.box);
    if (element.role == Role::line) start_line(element.box);
    if (element.role != Role::none && element.role != Role::hidden) take_loose_hyphen();
    if (element.role == Role::word && !is_in(Role::line) && !continues_line(element.box))
      start_line({});
    open_.push_back(element);
  }

  void characters(std::string_view text) override {
    // A word that is given letter by letter has line breaks between them.
    const bool is_layout = is_in(Role::word) && trim(text).empty();
    if (!is_in(Role::hidden) && !is_layout) PageBuilder::characters(text);
  }

  void close(std::string_view /*name*/) override {
    if (open_.empty()) return;
    const Element element = open_.back();
    open_.pop_back();
    if (element.role == Role::word) add_word(take_characters(), element.box, element.confidence);
    if (element.role == Role::line && line().words.empty())
      add_words(take_characters(), element.box);
    if (element.role == Role::line) take_loose_hyphen();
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

  /// Some write it after the word's element.
  void take_loose_hyphen() {
    const std::string text(trim(take_characters()));
    if (iiif::before_hyphen("a" + text) == "a" && !line().words.empty())
      line().words.back().text += text;
  }

  std::vector<Element> open_;
  bool is_in_page_ = false;
};

}  // namespace

void read_hocr(const ByteSource& source, const TakePage& take) {
  Hocr handler(take);
  read_html(source, handler);
}

}  // namespace platen::indexer
