#include "indexer/text/formats/picture_tags.hpp"

#include <algorithm>

#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t none = std::string::npos;

/// Of `type="..."` in an opening tag.
std::string type_in(std::string_view opening) {
  const std::size_t start = opening.find("type=");
  if (start == none) return "";
  const std::string_view rest = opening.substr(std::min(start + 6, opening.size()));
  return std::string(rest.substr(0, rest.find_first_of("\"'")));
}

/// Adds their pictures, and overwrites them with zeros.
void strike_tags(std::string& all, std::vector<iiif::Picture>& pictures) {
  const std::string lower = to_lower(all);
  std::size_t newer = lower.find("<image-desc");
  std::size_t older = lower.find("[[image:");
  while (newer != none || older != none) {
    const bool is_newer = newer < older;
    const std::size_t start = std::min(newer, older);
    const std::size_t opened = lower.find(is_newer ? '>' : ':', start);
    const std::string_view closing = is_newer ? "</image-desc>" : "]]";
    const std::size_t closed = lower.find(closing, opened);
    if (closed == none) {
      (is_newer ? newer : older) = none;
      continue;
    }
    const std::string_view whole = all;
    pictures.push_back({{},
                        std::string(trim(whole.substr(opened + 1, closed - opened - 1))),
                        type_in(std::string_view(lower).substr(start, opened - start))});
    const std::size_t end = closed + closing.size();
    all.replace(start, end - start, end - start, '\0');
    if (newer < end) newer = lower.find("<image-desc", end);
    if (older < end) older = lower.find("[[image:", end);
  }
}

}  // namespace

void take_picture_tags(iiif::PageText& text) {
  std::string all;
  for (const iiif::Line* line : text.lines()) {
    for (const iiif::Word& word : line->words)
      all.append(word.is_joined ? "" : " ").append(word.text);
  }
  const std::size_t before = text.pictures.size();
  strike_tags(all, text.pictures);
  if (text.pictures.size() == before) return;
  std::size_t at = 0;
  for (iiif::Block& block : text.blocks) {
    for (iiif::Line& line : block.lines) {
      for (iiif::Word& word : line.words) {
        at += word.is_joined ? 0 : 1;
        word.text = all.substr(at, word.text.size());
        at += word.text.size();
        // A tag between two words must not join them.
        std::ranges::replace(word.text, '\0', '\n');
        word.text.erase(std::unique(word.text.begin(), word.text.end(),
                                    [](char a, char b) { return a == '\n' && b == '\n'; }),
                        word.text.end());
        std::ranges::replace(word.text, '\n', ' ');
        word.text = std::string(trim(word.text));
      }
      std::erase_if(line.words, [](const iiif::Word& word) { return word.text.empty(); });
    }
  }
}

}  // namespace platen::indexer
