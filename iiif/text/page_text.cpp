#include "iiif/text/page_text.hpp"

#include <algorithm>

#include "iiif/json_writer.hpp"

namespace platen::iiif {
namespace {

constexpr int format_version = 1;

Rect scaled(const Rect& box, Size from, Size to) {
  const auto along = [](Pixels place, Pixels before, Pixels after) {
    return std::clamp<Pixels>(
        ((std::clamp<Pixels>(place, 0, before) * after) + (before / 2)) / before, 0, after);
  };
  const Pixels left = std::min(along(box.x, from.width, to.width), to.width - 1);
  const Pixels top = std::min(along(box.y, from.height, to.height), to.height - 1);
  return Rect::between(left, top, std::max(along(box.right(), from.width, to.width), left + 1),
                       std::max(along(box.bottom(), from.height, to.height), top + 1));
}

void write_box(JsonWriter& json, const Rect& box) {
  if (box == Rect{}) return;
  json.array("box", [&] {
    for (const Pixels value : {box.x, box.y, box.width, box.height}) json.number("", value);
  });
}

}  // namespace

std::vector<const Line*> PageText::lines() const {
  std::vector<const Line*> all;
  for (const Block& block : blocks) {
    for (const Line& line : block.lines) all.push_back(&line);
  }
  return all;
}

std::string PageText::plain() const {
  std::string text;
  for (const Block& block : blocks) {
    if (!text.empty()) text += '\n';
    for (const Line& line : block.lines) text += text_of(line.words) + '\n';
  }
  return text;
}

void PageText::scale_to(Size image) {
  move_boxes([&](const Rect& box) { return scaled(box, size, image); });
  size = image;
}

void PageText::move_boxes(const std::function<Rect(const Rect&)>& move) {
  const auto replace = [&](Rect& box) {
    if (box != Rect{}) box = move(box);
  };
  for (Block& block : blocks) {
    replace(block.box);
    for (Line& line : block.lines) {
      replace(line.box);
      for (Word& word : line.words) replace(word.box);
    }
  }
  for (Picture& picture : pictures) replace(picture.box);
  for (Rect& rule : rules) replace(rule);
}

PageText PageText::within(const Rect& region) const {
  if (region == Rect::of(size)) return *this;
  PageText part{region.size(), blocks};
  for (Block& block : part.blocks) {
    for (Line& line : block.lines)
      std::erase_if(line.words, [&](const Word& word) {
        return !word.box.empty() && !region.holds_middle_of(word.box);
      });
    std::erase_if(block.lines, [](const Line& line) { return line.words.empty(); });
  }
  std::erase_if(part.blocks, [](const Block& block) { return block.lines.empty(); });
  part.move_boxes(
      [&](const Rect& box) { return box.clipped_to(region).moved(-region.x, -region.y); });
  return part;
}

std::string text_of(std::span<const Word> words) {
  std::string text;
  for (const Word& word : words) {
    if (!text.empty() && !word.is_joined) text += ' ';
    text += word.text;
  }
  return text;
}

Rect united(const Rect& a, const Rect& b) {
  if (a == Rect{} || b == Rect{}) return a == Rect{} ? b : a;
  return Rect::between(std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.right(), b.right()),
                       std::max(a.bottom(), b.bottom()));
}

Rect stretch_of(const Rect& box, Pixels start, Pixels length, Pixels total, bool is_vertical) {
  const Pixels whole = is_vertical ? box.height : box.width;
  const Pixels offset = whole * start / total;
  const Pixels own = ceil_div(whole * length, total);
  return is_vertical ? Rect{box.x, box.y + offset, box.width, own}
                     : Rect{box.x + offset, box.y, own, box.height};
}

std::string_view before_hyphen(std::string_view word) {
  // With the not sign of transcriptions, the soft hyphen, and Fraktur's double stroke.
  for (const std::string_view hyphen :
       {"-", "\u00ac", "\u00ad", "\u2010", "\u2011", "\u2e17", "="}) {
    if (word.ends_with(hyphen)) return word.substr(0, word.size() - hyphen.size());
  }
  return "";
}

std::string to_json(const PageText& text) {
  JsonWriter json;
  const auto write_word = [&](const Word& word) {
    json.text("text", word.text);
    write_box(json, word.box);
    if (word.confidence >= 0) json.number("confidence", word.confidence);
    if (word.is_joined) json.text("space_before", "");
  };
  json.object("", [&] {
    json.number("format_version", format_version);
    json.number("width", text.size.width);
    json.number("height", text.size.height);
    json.objects("blocks", text.blocks, [&](const Block& block) {
      write_box(json, block.box);
      json.objects("lines", block.lines, [&](const Line& line) {
        write_box(json, line.box);
        json.objects("words", line.words, write_word);
      });
    });
    if (!text.rules.empty())
      json.objects("rules", text.rules, [&](const Rect& rule) { write_box(json, rule); });
    if (text.pictures.empty()) return;
    json.objects("pictures", text.pictures, [&](const Picture& picture) {
      write_box(json, picture.box);
      json.text("description", picture.description);
      json.text("type", picture.type);
    });
  });
  return json.take();
}

}  // namespace platen::iiif
