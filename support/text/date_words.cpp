#include "support/text/date_words.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <span>

#include <unicode/dtfmtsym.h>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen {
namespace {

/// By the word without case and accents. A word without a meaning is left out of a date.
using DateVocabulary = std::map<std::string, std::optional<DateWord>, std::less<>>;

std::string plain_word(std::string_view word) {
  if (std::ranges::all_of(word, is_alphanumeric)) return to_lower(word);
  const std::vector<std::string> terms = search_terms(word);
  return terms.empty() ? "" : terms.back();  // Catalan has "de gener".
}

std::string plain_word(const icu::UnicodeString& word) {
  std::string text;
  return plain_word(word.toUTF8String(text));
}

void add_month(DateVocabulary& words, const std::string& name, int month) {
  if (name.size() < 3) return;
  auto& known = words.try_emplace(name, DateWord{DateWord::month, month}).first->second;
  // "Listopad" is October in Croatian, and November in Polish.
  if (known && known->value != month) known = DateWord{};
}

void add_calendar_of(const char* language, DateVocabulary& words, DateVocabulary& lesser) {
  using Symbols = icu::DateFormatSymbols;
  UErrorCode status = U_ZERO_ERROR;
  const Symbols symbols(icu::Locale(language), status);
  if (U_FAILURE(status) != 0) return;
  int count = 0;
  for (const auto context : {Symbols::FORMAT, Symbols::STANDALONE}) {
    for (const auto width : {Symbols::WIDE, Symbols::ABBREVIATED}) {
      const icu::UnicodeString* names = symbols.getMonths(count, context, width);
      int month = 0;
      for (const icu::UnicodeString& written : std::span(names, count)) {
        const std::string name = plain_word(written);
        add_month(words, name, ++month);
        for (std::size_t length = 4; length < name.size(); ++length)
          add_month(lesser, name.substr(0, length), month);
      }
    }
  }
  const icu::UnicodeString* weekdays = symbols.getWeekdays(count);
  for (const icu::UnicodeString& day : std::span(weekdays, count))
    lesser.try_emplace(plain_word(day));
}

DateVocabulary make_date_vocabulary() {
  DateVocabulary words;
  const auto add = [&](std::string_view list, const std::optional<DateWord>& meaning) {
    for (const std::string_view word : split(list, ' ')) words.emplace(word, meaning);
  };
  add("of the in on de del den der am im le anno ad year jahr st nd rd th e eme o from von between "
      "zwischen entre early mid late anfang mitte ende cop copyright mon tue wed thu fri sat sun",
      std::nullopt);
  add("c ca circa cca um about around approx approximately etwa gegen vers env hacia omstreeks",
      DateWord{DateWord::circa});
  add("probably possibly wohl vermutlich", DateWord{DateWord::doubt});
  add("before vor avant ante", DateWord{DateWord::before});
  add("after nach apres post since seit", DateWord{DateWord::after});
  add("to until bis and und et or oder ou a au", DateWord{DateWord::until});
  add("century cent jahrhundert jh jhd jhdt siecle siglo secolo sec saec eeuw",
      DateWord{DateWord::century});
  add("s er ern", DateWord{DateWord::decade});
  add("spring fruhling fruhjahr printemps", DateWord{DateWord::season, 21});
  add("summer sommer ete", DateWord{DateWord::season, 22});
  add("autumn fall herbst automne", DateWord{DateWord::season, 23});
  add("winter hiver", DateWord{DateWord::season, 24});
  DateVocabulary calendars;
  DateVocabulary lesser;
  for (const char* language : {"en", "de", "de_AT", "fr", "it", "es", "pt", "ca", "nl", "da", "sv",
                               "nb", "fi", "pl",    "cs", "sk", "hr", "hu", "ro", "ru", "uk", "el"})
    add_calendar_of(language, calendars, lesser);
  words.merge(calendars);
  words.merge(lesser);
  return words;
}

DateWord number_word(std::string_view digits) {
  const auto value = static_cast<int>(parse_integer(digits.substr(0, 8)).value_or(0));
  if (digits.size() > 4) return {DateWord::digits, value, std::string(digits)};
  return {digits.size() > 2 ? DateWord::year : DateWord::number, value, std::string(digits)};
}

std::optional<DateWord> meaning_of(std::string_view written) {
  static const DateVocabulary vocabulary = make_date_vocabulary();
  std::string word = plain_word(written);
  if (const auto known = vocabulary.find(word); known != vocabulary.end()) {
    if (!known->second) return std::nullopt;
    return DateWord{known->second->kind, known->second->value, std::move(word)};
  }
  if (word.size() > 1 && word.ends_with('e')) word.pop_back();  // "XIXe siècle"
  const bool is_roman = !word.empty() && word.find_first_not_of("mdclxvi") == std::string::npos;
  return DateWord{is_roman ? DateWord::roman : DateWord::unknown, 0, std::move(word)};
}

std::optional<DateWord> meaning_of_sign(char32_t sign) {
  if (std::u32string_view(U" \t\r\n\u00a0\u202f[](),'\u2019\u00a9\u00ba\u00b0").find(sign) !=
      std::u32string_view::npos)
    return std::nullopt;
  if ((sign >= 0x2010 && sign <= 0x2015) || sign == 0x2212 || sign == '_')
    return DateWord{DateWord::dash};
  const bool is_known = sign < 0x80 && contains("-/.:?~", std::string(1, static_cast<char>(sign)));
  return DateWord{is_known ? static_cast<DateWord::Kind>(sign) : DateWord::unknown};
}

bool is_letter_of_date(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c < 0x2000);
}

}  // namespace

std::vector<DateWord> date_words_of(std::string_view written) {
  std::vector<DateWord> words;
  while (!written.empty()) {
    std::string_view rest = written;
    const char32_t first = take_letter(rest);
    const auto is_number = [](char32_t c) { return c >= '0' && c <= '9'; };
    const auto run_of = [&](const auto& belongs) {
      for (std::string_view next = rest; !next.empty() && belongs(take_letter(next));) rest = next;
      return written.substr(0, written.size() - rest.size());
    };
    std::optional<DateWord> word;
    if (is_number(first)) {
      word = number_word(run_of(is_number));
    } else if (is_letter_of_date(first)) {
      word = meaning_of(run_of(is_letter_of_date));
    } else {
      word = meaning_of_sign(first);
    }
    if (word) words.push_back(std::move(*word));
    written = rest;
  }
  return words;
}

}  // namespace platen
