// Reads a page's text as it is stored in a pack. A tree of the JSON would take ten times the
// memory.

#include <algorithm>
#include <utility>

#include <nlohmann/json.hpp>

#include "iiif/text/page_text.hpp"
#include "support/error.hpp"

namespace platen::iiif {
namespace {

using Json = nlohmann::json;

[[noreturn]] void fail_as_damaged(std::string_view cause) {
  fail(Fault::damaged_file, "the stored text is damaged ({})", cause);
}

/// What an object or an array stands for. Whatever lies in an unknown one is passed over.
enum class Part {
  top,
  page,
  blocks,
  block,
  lines,
  line,
  words,
  word,
  pictures,
  picture,
  rules,
  rule,
  box,
  unknown
};

class StoredTextReader final : public Json::json_sax_t {
 public:
  PageText text;

  [[nodiscard]] bool has_page() const { return page_fields_ == 2 && has_blocks_; }

  bool start_object(std::size_t /*count*/) override { return enter(add_item()); }
  bool start_array(std::size_t /*count*/) override { return enter(array_named()); }
  bool end_object() override {
    if (part() == Part::word && !std::exchange(word_has_text_, false))
      fail_as_damaged("a word has no text");
    return leave();
  }
  bool end_array() override {
    const bool is_box = part() == Part::box;
    leave();
    if (!is_box) return true;
    if (numbers_.size() < 4) fail_as_damaged("a box has fewer than four numbers");
    box() = {numbers_[0], numbers_[1], numbers_[2], numbers_[3]};
    numbers_.clear();
    return true;
  }
  bool key(std::string& name) override {
    key_ = name;
    if (part() == Part::word && key_ == "space_before") word().is_joined = true;
    return true;
  }

  bool string(std::string& value) override {
    if (is_at(Part::word, "text")) {
      word().text = value;
      word_has_text_ = true;
    }
    if (is_at(Part::picture, "description")) text.pictures.back().description = value;
    if (is_at(Part::picture, "type")) text.pictures.back().type = value;
    return true;
  }
  bool number_integer(std::int64_t value) override {
    if (part() == Part::box) numbers_.push_back(value);
    if (is_at(Part::word, "confidence")) word().confidence = static_cast<int>(value);
    if (is_at(Part::page, "width") || is_at(Part::page, "height")) {
      (key_ == "width" ? text.size.width : text.size.height) = value;
      ++page_fields_;
    }
    return true;
  }
  bool number_unsigned(std::uint64_t value) override {
    return number_integer(static_cast<std::int64_t>(value));
  }
  bool number_float(double value, const std::string& /*spelled*/) override {
    return number_integer(static_cast<std::int64_t>(std::clamp(value, -1e15, 1e15)));
  }
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool binary(Json::binary_t& /*value*/) override { return true; }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    fail_as_damaged(error.what());
  }

 private:
  [[nodiscard]] Part part() const { return open_.back(); }
  [[nodiscard]] bool is_at(Part owner, std::string_view name) const {
    return part() == owner && key_ == name;
  }
  bool enter(Part inner) {
    open_.push_back(inner);
    return true;
  }
  bool leave() {
    open_.pop_back();
    return true;
  }

  Line& line() { return text.blocks.back().lines.back(); }
  Word& word() { return line().words.back(); }

  Rect& box() {
    switch (part()) {
      case Part::block: return text.blocks.back().box;
      case Part::line: return line().box;
      case Part::word: return word().box;
      case Part::picture: return text.pictures.back().box;
      default: return text.rules.back();
    }
  }

  Part add_item() {
    switch (part()) {
      case Part::top: return Part::page;
      case Part::blocks: text.blocks.emplace_back(); return Part::block;
      case Part::lines: text.blocks.back().lines.emplace_back(); return Part::line;
      case Part::words: line().words.emplace_back(); return Part::word;
      case Part::pictures: text.pictures.emplace_back(); return Part::picture;
      case Part::rules: text.rules.emplace_back(); return Part::rule;
      default: return Part::unknown;
    }
  }

  Part array_named() {
    if (is_at(Part::page, "blocks")) {
      has_blocks_ = true;
      return Part::blocks;
    }
    if (is_at(Part::page, "pictures")) return Part::pictures;
    if (is_at(Part::page, "rules")) return Part::rules;
    if (is_at(Part::block, "lines")) return Part::lines;
    if (is_at(Part::line, "words")) return Part::words;
    for (const Part owner : {Part::block, Part::line, Part::word, Part::picture, Part::rule}) {
      if (is_at(owner, "box")) return Part::box;
    }
    return Part::unknown;
  }

  std::vector<Part> open_{Part::top};
  std::string key_;
  std::vector<Pixels> numbers_;  ///< Of the box that is being read.
  int page_fields_ = 0;
  bool has_blocks_ = false;
  bool word_has_text_ = false;
};

}  // namespace

PageText page_text_from_json(std::string_view json) {
  StoredTextReader reader;
  Json::sax_parse(json, &reader);
  if (!reader.has_page()) fail_as_damaged("it lacks its size or its blocks");
  return std::move(reader.text);
}

}  // namespace platen::iiif
