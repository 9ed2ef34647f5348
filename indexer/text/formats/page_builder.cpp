#include "indexer/text/formats/page_builder.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "indexer/text/formats/picture_tags.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_words = 200'000;
constexpr std::size_t most_pictures = 500;
constexpr std::size_t most_rules = 2000;
constexpr std::size_t most_characters = 4 << 20;

Pixels in_subunits(double value) {
  return std::llround(std::clamp(value, -1e7, 1e7) * subunits);
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!(text = trim(text)).empty()) {
    words.push_back(text.substr(0, text.find_first_of(" \t\r\n")));
    text.remove_prefix(words.back().size());
  }
  return words;
}

}  // namespace

std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  for (const char* at = text.data(); at < text.data() + text.size();) {
    double value = 0;
    const auto [end, error] = std::from_chars(at, text.data() + text.size(), value);
    if (error == std::errc() && std::isfinite(value)) numbers.push_back(value);
    at = std::max(end, at + 1);
  }
  return numbers;
}

double number_in(std::string_view text) {
  std::string spelled(text);
  std::ranges::replace(spelled, ',', '.');  // As software in some locales writes it.
  const std::vector<double> numbers = numbers_in(spelled);
  return numbers.empty() ? 0 : numbers.front();
}

Rect box_between(double left, double top, double right, double bottom) {
  return Rect::between(in_subunits(std::min(left, right)), in_subunits(std::min(top, bottom)),
                       in_subunits(std::max(left, right)), in_subunits(std::max(top, bottom)));
}

int confidence_of(double per_cent) {
  return per_cent >= 0 && per_cent <= 100 ? static_cast<int>(std::lround(per_cent)) : -1;
}

void PageBuilder::characters(std::string_view text) {
  if (characters_.size() < most_characters) characters_ += text;
}

void PageBuilder::start_page(double width, double height, std::string_view image_name) {
  page_ = {std::string(image_name),
           {{in_subunits(std::abs(width)), in_subunits(std::abs(height))}},
           page_.units_an_inch};
  words_ = 0;
}

void PageBuilder::add_picture(iiif::Picture picture) {
  if (picture.box.empty() && picture.description.empty()) return;
  if (page_.text.pictures.size() < most_pictures) page_.text.pictures.push_back(std::move(picture));
}

void PageBuilder::add_rule(const Rect& box) {
  if (box != Rect{} && page_.text.rules.size() < most_rules) page_.text.rules.push_back(box);
}

void PageBuilder::end_page() {
  take_picture_tags(page_.text);
  for (iiif::Picture& picture : std::exchange(page_.text.pictures, {}))
    add_picture(std::move(picture));
  std::vector<iiif::Block>& blocks = page_.text.blocks;
  for (iiif::Block& block : blocks) {
    std::erase_if(block.lines, [](const iiif::Line& each) { return each.words.empty(); });
    Rect around_lines;
    for (iiif::Line& each : block.lines) {
      Rect around_words;
      for (const iiif::Word& word : each.words) around_words = iiif::united(around_words, word.box);
      if (each.box.empty()) each.box = around_words;
      for (iiif::Word& word : each.words) {
        if (word.box == Rect{}) word.box = each.box;
      }
      around_lines = iiif::united(around_lines, each.box);
    }
    if (block.box.empty()) block.box = around_lines;
  }
  std::erase_if(blocks, [](const iiif::Block& block) { return block.lines.empty(); });
  has_enough_ = !take_(std::exchange(page_, {.units_an_inch = page_.units_an_inch}));
}

void PageBuilder::start_block(const Rect& box) {
  std::vector<iiif::Block>& blocks = page_.text.blocks;
  if (!blocks.empty() && blocks.back().lines.empty()) blocks.pop_back();
  blocks.push_back({box});
}

void PageBuilder::start_line(const Rect& box) {
  if (page_.text.blocks.empty()) start_block({});
  std::vector<iiif::Line>& lines = page_.text.blocks.back().lines;
  if (!lines.empty() && lines.back().words.empty()) lines.pop_back();
  lines.push_back({box});
}

iiif::Line& PageBuilder::line() {
  if (page_.text.blocks.empty() || page_.text.blocks.back().lines.empty()) start_line({});
  return page_.text.blocks.back().lines.back();
}

void PageBuilder::add_word(std::string_view text, const Rect& box, int confidence) {
  iiif::Word word{"", box, confidence};
  for (const std::string_view part : words_of(text))
    word.text.append(word.text.empty() ? "" : " ").append(part);
  if (word.text.empty()) return;
  if (++words_ > most_words) fail(Fault::damaged_file, "a page has more than {} words", most_words);
  std::vector<iiif::Word>& words = line().words;
  if (!words.empty()) {
    // Thai does put spaces between phrases.
    const char32_t first = letters_of(word.text).front();
    word.is_joined =
        first > 0x2e80 && is_unspaced(first) && is_unspaced(letters_of(words.back().text).back());
  }
  words.push_back(std::move(word));
}

void PageBuilder::add_words(std::string_view text, const Rect& box, int confidence) {
  const std::vector<std::string_view> words = words_of(text);
  Pixels total = -1;
  for (const std::string_view word : words) total += std::ssize(letters_of(word)) + 1;
  const bool is_reversed = is_right_to_left(text);
  Pixels start = 0;
  for (const std::string_view word : words) {
    const Pixels length = std::ssize(letters_of(word));
    const Pixels left = is_reversed ? total - start - length : start;
    add_word(word, iiif::stretch_of(box, left, length, total, box.height > 2 * box.width),
             confidence);
    line().words.back().is_joined = false;
    start += length + 1;
  }
}

void PageBuilder::add_lines(std::string_view text, const Rect& box) {
  const std::vector<std::string_view> lines = split(trim(text), '\n');
  const Pixels height = box.height / std::ssize(lines);
  for (Pixels number = 0; number < std::ssize(lines); ++number) {
    const Rect own{box.x, box.y + (number * height), box.width, height};
    if (trim(lines[number]).empty() && box.empty()) start_block({});
    start_line(own);
    add_words(lines[number], own);
  }
}

}  // namespace platen::indexer
