#include "store/search/indexed_page.hpp"

#include <algorithm>
#include <map>

#include "support/error.hpp"
#include "support/io/little_endian.hpp"
#include "support/process/memory_claim.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

constexpr std::size_t context_words = 8;

/// Of words or of terms, both ends included.
struct Span {
  std::size_t first;
  std::size_t last;
};

struct Layout {
  std::vector<Span> terms;
  std::vector<iiif::Word> words;
  std::vector<std::size_t> lines;  ///< For each word.
  std::map<std::size_t, Rect> line_boxes;
};

void append(std::string& out, std::initializer_list<Pixels> numbers) {
  for (const Pixels number : numbers) append_little_endian(out, number, 3);
}

Layout unpack(std::string_view rest, std::size_t term_count) {
  const auto take_bytes = [&](std::size_t count) {
    if (count > rest.size())
      fail(Fault::damaged_file, "cannot use the search index: a page is damaged");
    return std::exchange(rest, rest.substr(count)).substr(0, count);
  };
  const auto take = [&] { return read_little_endian(take_bytes(3)); };
  const auto take_pixels = [&] { return static_cast<Pixels>(take()); };
  Layout layout;
  while (layout.terms.size() < term_count) layout.terms.push_back({take(), take()});
  while (!rest.empty()) {
    layout.lines.push_back(take());
    const Rect box{take_pixels(), take_pixels(), take_pixels(), take_pixels()};
    Rect& line = layout.line_boxes[layout.lines.back()];
    line = iiif::united(line, box);
    const bool is_joined = take() != 0;
    layout.words.push_back({std::string(take_bytes(take())), box, -1, is_joined});
  }
  if (std::ranges::any_of(layout.terms, [&](Span span) {
        return span.first > span.last || span.last >= layout.words.size();
      })) {
    take_bytes(1);
  }
  return layout;
}

/// How many terms from `start` on the longest of the phrases takes; 0 if none is there.
std::size_t match_length(const std::vector<Phrase>& phrases,
                         std::span<const std::string_view> terms, std::size_t start) {
  std::size_t longest = 0;
  for (const auto& [wanted, is_prefix] : phrases) {
    if (start + wanted.size() > terms.size()) continue;
    const std::string_view last = terms[start + wanted.size() - 1];
    if ((is_prefix ? last.starts_with(wanted.back()) : last == wanted.back()) &&
        std::equal(wanted.begin(), wanted.end() - 1, terms.subspan(start).begin())) {
      longest = std::max(longest, wanted.size());
    }
  }
  return longest;
}

iiif::Hit hit_on(const Layout& layout, Span span) {
  const auto text_between = [&](std::size_t first, std::size_t end) {
    return iiif::text_of(std::span(layout.words).subspan(first, end - first));
  };
  const auto gap_before = [&](std::size_t word) {
    return word == 0 || word == layout.words.size() || layout.words[word].is_joined ? "" : " ";
  };
  const std::size_t end = span.last + 1;
  iiif::Hit hit{
      .before = text_between(span.first - std::min(span.first, context_words), span.first) +
                gap_before(span.first),
      .match = text_between(span.first, end),
      .after =
          gap_before(end) + text_between(end, std::min(end + context_words, layout.words.size()))};
  for (std::size_t first = span.first; first < end;) {
    iiif::Passage& part = hit.parts.emplace_back();
    std::size_t next = first;
    for (; next < end && layout.lines[next] == layout.lines[first]; ++next)
      part.box = iiif::united(part.box, layout.words[next].box);
    part.text = text_between(first, next);
    part.name = part.box.empty() ? fmt::format("n{}", first + 1) : iiif::name_of(part.box);
    if (part.box.empty() && next > first + 1) part.name += fmt::format("-{}", next);
    first = next;
  }
  hit.line = layout.line_boxes.at(layout.lines[span.first]);
  return hit;
}

/// Each letter of an unspaced script is a term, so it gets its share of the word's box.
std::vector<iiif::Word> smallest_parts(const std::vector<iiif::Word>& words) {
  std::vector<iiif::Word> parts;
  for (const iiif::Word& word : words) {
    const std::u32string letters = letters_of(word.text);
    // Thai and its neighbours stack their letters.
    const auto stands_alone = [](char32_t letter) {
      return letter > 0x2e80 && is_unspaced(letter);
    };
    const bool has_marks = letters.find_first_of(U"\u3099\u309a") != std::u32string::npos;
    if (word.box.empty() || has_marks || !std::ranges::all_of(letters, stands_alone)) {
      parts.push_back(word);
      continue;
    }
    for (Pixels i = 0; i < std::ssize(letters); ++i) {
      parts.push_back(
          {text_of(letters.substr(i, 1)),
           iiif::stretch_of(word.box, i, 1, std::ssize(letters), word.box.height > word.box.width),
           -1, word.is_joined || i > 0});
    }
  }
  return parts;
}

/// Turns words into terms, and joins those that are broken at a line's end.
class TermWriter {
 public:
  explicit TermWriter(IndexedPage& page) : page_(&page) {}

  void add(std::string_view stem, bool is_broken, Pixels number) {
    // "New-York" and "Mac-Donald" look alike, so such a word is found in both ways.
    if (!open_.empty() && starts_capitalised(stem)) {
      also_joined_.push_back({open_ + std::string(stem), {first_, number}});
      write(std::exchange(open_, {}), {first_, number - 1});
    }
    if (open_.empty()) first_ = number;
    open_ += stem;
    // A range of numbers is no broken word.
    if (!is_broken || open_.empty() || is_digit(open_.back()))
      write(std::exchange(open_, {}), {first_, number});
  }

  void finish() {
    for (const auto& [text, words] : also_joined_) write(text, words);
  }

 private:
  using Words = std::pair<Pixels, Pixels>;

  void write(std::string_view text, Words words) {
    for (const std::string& term : search_terms(text)) {
      page_->terms.append(page_->terms.empty() ? "" : " ").append(term);
      append(page_->words, {words.first, words.second});
    }
  }

  IndexedPage* page_;
  std::string open_;  ///< The start of a broken word.
  Pixels first_ = 0;
  std::vector<std::pair<std::string, Words>> also_joined_;
};

}  // namespace

IndexedPage IndexedPage::of(const iiif::PageText& text) {
  const std::vector<const iiif::Line*> lines = text.lines();
  IndexedPage page;
  TermWriter terms(page);
  std::string words;
  Pixels number = 0;
  for (Pixels line = 0; line < std::ssize(lines); ++line) {
    const std::vector<iiif::Word> row = smallest_parts(lines[line]->words);
    for (const iiif::Word& word : row) {
      append(words, {line, word.box.x, word.box.y, word.box.width, word.box.height,
                     word.is_joined ? 1 : 0, std::ssize(word.text)});
      words += word.text;
      // The hyphen may be a word of its own.
      const bool ends_in_hyphen =
          &word == &row.back() && !iiif::before_hyphen('a' + word.text).empty();
      const bool precedes_hyphen = &word + 1 == &row.back() && row.back().is_joined &&
                                   iiif::before_hyphen('a' + row.back().text) == "a";
      terms.add(ends_in_hyphen ? iiif::before_hyphen(word.text) : word.text,
                line + 1 < std::ssize(lines) && (ends_in_hyphen || precedes_hyphen), number++);
    }
  }
  terms.finish();
  page.words += words;
  return page;
}

std::vector<iiif::Hit> IndexedPage::hits_for(const Query& query) const {
  if (terms.empty()) return {};
  const std::vector<std::string_view> all = split(terms, ' ');
  // For the layout, and for the hits if every term is one.
  constexpr std::size_t bytes_a_term = 700;
  ReplyMemory::claim(all.size() * bytes_a_term, "Searching this page");
  const Layout layout = unpack(words, all.size());
  std::vector<Span> spans;
  for (std::size_t start = 0; start < all.size();) {
    std::size_t end = start;
    for (const auto& part : query.parts) {
      const std::size_t length = match_length(part, all, end);
      if (length == 0 && end > start) break;
      end += length;
    }
    if (end > start && layout.terms[start].first <= layout.terms[end - 1].last)
      spans.push_back({layout.terms[start].first, layout.terms[end - 1].last});
    start = std::max(end, start + 1);
  }
  std::ranges::stable_sort(spans, {}, &Span::first);
  std::vector<iiif::Hit> hits;
  std::size_t next_word = 0;
  for (const Span span : spans) {
    // A word that holds the query twice is one hit.
    if (span.first < next_word) continue;
    hits.push_back(hit_on(layout, span));
    next_word = span.last + 1;
  }
  return hits;
}

}  // namespace platen::store
