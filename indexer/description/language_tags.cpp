#include "indexer/description/language_tags.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <unicode/locid.h>

#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

struct KnownLanguages {
  std::set<std::string, std::less<>> codes;
  std::map<std::string, std::string, std::less<>> codes_by_name;

  KnownLanguages() {
    for (const char* const* code = icu::Locale::getISOLanguages(); *code != nullptr; ++code) {
      codes.emplace(*code);
      codes_by_name[name_of(*code, icu::Locale::getEnglish())] = *code;
    }
    for (const std::string& code : codes) {
      if (code.size() == 2) codes_by_name.emplace(name_of(code.c_str(), code.c_str()), code);
    }
  }

  static std::string name_of(const char* code, const icu::Locale& shown_in) {
    icu::UnicodeString shown;
    std::string name;
    return to_lower(icu::Locale(code).getDisplayLanguage(shown_in, shown).toUTF8String(name));
  }
};

const KnownLanguages& known_languages() {
  static const KnownLanguages languages;
  return languages;
}

std::string canonical_tag_from_icu(std::string code) {
  std::ranges::replace(code, '_', '-');
  if (split(code, '-').front().size() > 3) return "";
  UErrorCode status = U_ZERO_ERROR;
  icu::Locale locale = icu::Locale::forLanguageTag(code, status);
  locale.canonicalize(status);
  const auto tag = locale.toLanguageTag<std::string>(status);
  return U_FAILURE(status) != 0 || tag == "und" ? "" : tag;
}

/// ICU is slow, and the rows of a spreadsheet repeat a few codes.
std::string canonical_tag(const std::string& code) {
  thread_local std::map<std::string, std::string> tags;
  if (code.empty() || code.size() > 35) return "";
  if (tags.size() > 1000) tags.clear();
  const auto [known, is_new] = tags.try_emplace(code);
  if (is_new) known->second = canonical_tag_from_icu(code);
  return known->second;
}

}  // namespace

std::string language_tag_of(std::string_view given) {
  const std::string code = to_lower(trim(given));
  if (code.size() <= 3) return canonical_tag(code);
  const auto& by_name = known_languages().codes_by_name;
  const auto named = by_name.find(code);
  return canonical_tag(named == by_name.end() ? code : named->second);
}

std::string known_language_tag(std::string_view code) {
  const std::string tag = canonical_tag(to_lower(code));
  return known_languages().codes.contains(split(tag, '-').front()) ? tag : "";
}

}  // namespace platen::indexer
