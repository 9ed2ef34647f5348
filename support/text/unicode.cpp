#include "support/text/unicode.hpp"

#include <algorithm>

#include <unicode/normalizer2.h>
#include <unicode/ubidi.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>
#include <unicode/utf8.h>

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

UScriptCode script_of(char32_t letter) {
  UErrorCode status = U_ZERO_ERROR;
  return uscript_getScript(static_cast<UChar32>(letter), &status);
}

/// In other scripts, marks are vowels or make another letter.
bool has_optional_marks(char32_t letter) {
  const UScriptCode script = script_of(letter);
  return script == USCRIPT_LATIN || script == USCRIPT_GREEK || script == USCRIPT_CYRILLIC ||
         script == USCRIPT_ARABIC || script == USCRIPT_HEBREW || script == USCRIPT_SYRIAC;
}

/// For letters that Unicode does not take apart. Empty for all others.
std::string_view plain_spelling(char32_t letter) {
  switch (letter) {
    case U'æ': return "ae";
    case U'œ': return "oe";
    case U'ø': return "o";
    case U'ł': return "l";
    case U'đ': return "d";
    case U'ħ': return "h";
    case U'ı': return "i";
    case U'ꝛ': return "r";
    default: return "";
  }
}

std::u32string folded(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; }))
    return letters_of(to_lower(text));
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* folding = icu::Normalizer2::getNFKCCasefoldInstance(status);
  const icu::Normalizer2* parting = icu::Normalizer2::getNFDInstance(status);
  if (U_FAILURE(status) != 0) fail(Fault::system, "ICU lacks its data");
  std::string parted;
  parting->normalize(folding->normalize(icu::UnicodeString::fromUTF8(text), status), status)
      .toUTF8String(parted);
  return letters_of(parted);
}

}  // namespace

char32_t take_letter(std::string_view& text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto length = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), 4));
  std::int32_t used = 0;
  UChar32 letter = 0;
  U8_NEXT_OR_FFFD(bytes, used, length, letter);  // NOLINT(bugprone-*, readability-*)
  text.remove_prefix(used);
  return letter;
}

void append_letter(std::string& text, char32_t letter) {
  const int following = static_cast<int>(letter >= 0x80) + static_cast<int>(letter >= 0x800) +
                        static_cast<int>(letter >= 0x10000);
  text +=
      static_cast<char>((following == 0 ? 0 : 0xff80 >> following) | (letter >> (6 * following)));
  for (int left = following; left-- > 0;)
    text += static_cast<char>(0x80 | ((letter >> (6 * left)) & 0x3f));
}

std::u32string letters_of(std::string_view text) {
  std::u32string letters;
  while (!text.empty()) letters += take_letter(text);
  return letters;
}

std::string text_of(std::u32string_view letters) {
  std::string text;
  for (const char32_t letter : letters) append_letter(text, letter);
  return text;
}

bool is_unspaced(char32_t letter) {
  if (letter < 0xe00) return false;
  const bool is_cjk_sign = (letter >= 0x3001 && letter <= 0x30ff) ||
                           (letter >= 0xff01 && letter <= 0xff0f) ||
                           (letter >= 0xff1a && letter <= 0xff1f);
  return is_cjk_sign || uscript_breaksBetweenLetters(script_of(letter)) != 0;
}

bool starts_capitalised(std::string_view text) {
  const std::u32string letters = letters_of(text);
  return letters.size() >= 2 && u_isupper(static_cast<UChar32>(letters[0])) != 0 &&
         u_islower(static_cast<UChar32>(letters[1])) != 0;
}

bool is_right_to_left(std::string_view text) {
  while (!text.empty()) {
    const UCharDirection direction = u_charDirection(static_cast<UChar32>(take_letter(text)));
    if (direction == U_LEFT_TO_RIGHT) return false;
    if (direction == U_RIGHT_TO_LEFT || direction == U_RIGHT_TO_LEFT_ARABIC) return true;
  }
  return false;
}

std::u32string reordered(std::string_view text) {
  const icu::UnicodeString given = icu::UnicodeString::fromUTF8(text);
  const icu::LocalUBiDiPointer order(ubidi_open());
  std::u16string turned(given.length(), 0);
  UErrorCode status = U_ZERO_ERROR;
  ubidi_setPara(order.getAlias(), given.getBuffer(), given.length(), UBIDI_RTL, nullptr, &status);
  ubidi_writeReordered(order.getAlias(), turned.data(), given.length(), 0, &status);
  if (U_FAILURE(status) != 0) return letters_of(text);
  std::string result;
  return letters_of(icu::UnicodeString(turned.data(), given.length()).toUTF8String(result));
}

std::vector<std::string> search_terms(std::string_view text) {
  constexpr char32_t arabic_stretch = 0x640;
  std::vector<std::string> terms;
  char32_t base = 0;  // The last letter of the open term, or 0.
  for (char32_t letter : folded(text)) {
    // Unicode counts these apostrophes as letters.
    if (letter >= 0x2b9 && letter <= 0x2bf) letter = '\'';
    if (const int digit = u_charDigitValue(static_cast<UChar32>(letter)); digit >= 0)
      letter = '0' + digit;
    const auto kind = U_GET_GC_MASK(static_cast<UChar32>(letter));
    if ((kind & U_GC_M_MASK) != 0 || letter == arabic_stretch) {
      if (base != 0 && !has_optional_marks(base)) append_letter(terms.back(), letter);
    } else if ((kind & (U_GC_L_MASK | U_GC_N_MASK | U_GC_CO_MASK)) == 0) {
      base = 0;
    } else {
      if (base == 0 || is_unspaced(base) || is_unspaced(letter)) terms.emplace_back();
      base = letter;
      terms.back() += plain_spelling(letter);
      if (plain_spelling(letter).empty()) append_letter(terms.back(), letter);
    }
  }
  return terms;
}

}  // namespace platen
