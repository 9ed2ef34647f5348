#include "store/search/query.hpp"

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

constexpr std::size_t most_terms = 64;

bool is_quote(char32_t letter) {
  return std::u32string_view(U"\"“”„«»").find(letter) != std::u32string_view::npos;
}

std::vector<Phrase> phrases_for(std::string_view text) {
  const Phrase plain{search_terms(text), trim(text).ends_with('*')};
  if (plain.terms.empty()) return {};
  // "well-known" is one term where it was broken at a line's end.
  std::vector<Phrase> phrases{plain};
  for (std::size_t at = 0;
       phrases.size() < 8 && (at = text.find('-', at + 1)) != std::string_view::npos;) {
    auto terms = search_terms(std::string(text).erase(at, 1));
    if (terms != plain.terms) phrases.push_back({std::move(terms), plain.is_prefix});
  }
  return phrases;
}

}  // namespace

Query::Query(std::string_view typed) {
  std::string part;
  std::size_t terms = 0;
  bool is_quoted = false;
  const auto end_part = [&] {
    auto phrases = phrases_for(std::exchange(part, {}));
    if (phrases.empty()) return;
    terms += phrases.front().terms.size();
    parts.push_back(std::move(phrases));
  };
  while (!typed.empty()) {
    const char32_t letter = take_letter(typed);
    if (is_quote(letter)) {
      if (is_quoted && typed.starts_with('*')) part += '*';
      is_quoted = !is_quoted;
      end_part();
    } else if (!is_quoted && (letter == ' ' || letter == U'\u3000')) {
      end_part();
    } else {
      append_letter(part, letter);
    }
  }
  end_part();
  if (terms > most_terms) fail(Fault::bad_request, "The query has more than {} words.", most_terms);
}

std::string Query::expression(std::string_view mark) const {
  std::vector<std::string> all;
  for (const auto& phrases : parts) {
    std::vector<std::string> any;
    any.reserve(phrases.size());
    // Terms hold only letters and digits, so no quote can end the string.
    for (const Phrase& phrase : phrases) {
      any.push_back(fmt::format("\"{}{}\"{}", mark,
                                fmt::join(phrase.terms, ' ' + std::string(mark)),
                                phrase.is_prefix ? "*" : ""));
    }
    all.push_back(fmt::format("({})", fmt::join(any, " OR ")));
  }
  return fmt::format("{}", fmt::join(all, " AND "));
}

}  // namespace platen::store
