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
  std::vector<std::size_t> starts;
  for (const std::string_view opener : {"<image-desc", "[[image:"}) {
    for (std::size_t at = 0; (at = lower.find(opener, at)) != none; ++at) starts.push_back(at);
  }
  std::ranges::sort(starts);
  starts.push_back(lower.size());
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    // It has to be closed before the next one opens.
    const std::string_view own =
        std::string_view(lower).substr(starts[i], starts[i + 1] - starts[i]);
    const bool is_newer = own[0] == '<';
    const std::size_t opened = own.find(is_newer ? '>' : ':');
    if (opened == none) continue;
    std::size_t end = opened + 1;
    if (own[opened - 1] != '/') {
      const std::string_view closing = is_newer ? "</image-desc>" : "]]";
      const std::size_t closed = own.find(closing, opened);
      if (closed == none) continue;
      pictures.push_back({{},
                          std::string(trim(all.substr(starts[i] + end, closed - end))),
                          type_in(own.substr(0, opened))});
      end = closed + closing.size();
    }
    all.replace(starts[i], end, end, '\0');
  }
}

}  // namespace

void take_picture_tags(iiif::PageText& text) {
  std::string all;
  for (const iiif::Line* line : text.lines()) {
    for (const iiif::Word& word : line->words)
      all.append(word.is_joined ? "" : " ").append(word.text);
  }
  strike_tags(all, text.pictures);
  if (all.find('\0') == none) return;
  std::size_t at = 0;
  for (iiif::Block& block : text.blocks) {
    for (iiif::Line& line : block.lines) {
      for (iiif::Word& word : line.words) {
        at += word.is_joined ? 0 : 1;
        word.text = all.substr(at, word.text.size());
        at += word.text.size();
        // A tag between two words must not join them.
        const auto are_struck = [](char a, char b) { return a == '\0' && b == '\0'; };
        word.text.erase(std::ranges::unique(word.text, are_struck).begin(), word.text.end());
        std::ranges::replace(word.text, '\0', ' ');
        word.text = std::string(trim(word.text));
      }
      std::erase_if(line.words, [](const iiif::Word& word) { return word.text.empty(); });
    }
  }
}

}  // namespace platen::indexer
