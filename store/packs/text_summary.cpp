#include "store/packs/text_summary.hpp"

#include <algorithm>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {

void summarise(const iiif::PageText& text, StoredText& stored) {
  constexpr std::size_t excerpt_length = 500;
  stored.pictures = std::ssize(text.pictures);
  stored.words = 0;
  std::int64_t rated = 0;
  std::int64_t sum = 0;
  for (const iiif::Line* line : text.lines()) {
    stored.words += std::ssize(line->words);
    for (const iiif::Word& word : line->words) {
      rated += word.confidence >= 0 ? 1 : 0;
      sum += std::max(word.confidence, 0);
    }
  }
  if (rated > 0) stored.confidence = static_cast<int>((sum + (rated / 2)) / rated);
  const std::u32string letters = letters_of(trim(text.plain()));
  stored.characters = std::ssize(letters);
  stored.excerpt = text_of(letters.substr(0, excerpt_length));
}

}  // namespace platen::store
