#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace platen {

constexpr char32_t replacement_character = 0xfffd;

/// Removes the first code point from text that is not empty. A stray byte gives U+FFFD.
char32_t take_letter(std::string_view& text);
void append_letter(std::string& text, char32_t letter);
std::u32string letters_of(std::string_view text);
std::string text_of(std::u32string_view letters);
inline bool is_utf8(std::string_view text) {
  return text_of(letters_of(text)) == text;
}

/// Of a script that puts no spaces between words, such as Chinese, Japanese or Thai.
bool is_unspaced(char32_t letter);
/// With a capital, and then a small letter.
bool starts_capitalised(std::string_view text);
/// By the first letter that has a direction.
bool is_right_to_left(std::string_view text);

/// The letters of right-to-left text as they stand from left to right, or the other way round.
/// Numbers and Latin keep their own direction.
std::u32string reordered(std::string_view text);

/// The terms under which text is found: runs of letters and digits, without case, accents and
/// ligatures. Each letter of an unspaced script is a term.
std::vector<std::string> search_terms(std::string_view text);

}  // namespace platen
