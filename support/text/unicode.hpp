#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace platen {

constexpr char32_t replacement_character = 0xfffd;

/// Removes and returns the first code point of `text`, which must not be empty. A stray byte gives
/// U+FFFD.
char32_t take_letter(std::string_view& text);
void append_letter(std::string& text, char32_t letter);
std::u32string letters_of(std::string_view text);
std::string text_of(std::u32string_view letters);
inline bool is_utf8(std::string_view text) {
  return text_of(letters_of(text)) == text;
}

/// Whether the letter's script puts no spaces between words, as in Chinese, Japanese or Thai.
bool is_unspaced(char32_t letter);
/// Whether the text starts with a capital and then a small letter.
bool starts_capitalised(std::string_view text);
/// Judges by the first letter that has a direction.
bool is_right_to_left(std::string_view text);

/// Converts right-to-left text from reading order to the order on the page, from left to right, or
/// back. Numbers and Latin keep their own direction.
std::u32string reordered(std::string_view text);

/// Splits text into the terms under which it is found: runs of letters and digits, without case,
/// accents and ligatures. In a script without spaces, each letter is a term.
std::vector<std::string> search_terms(std::string_view text);

}  // namespace platen
