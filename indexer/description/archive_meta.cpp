#include "indexer/description/archive_meta.hpp"

#include <algorithm>

#include <unicode/locid.h>

#include "indexer/description/xml.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The Archive has MARC codes such as "ger", and names such as "German". Empty for anything else.
std::string language_tag(const std::string& given) {
  std::string code = to_lower(given);
  for (const char* const* known = icu::Locale::getISOLanguages();
       *known != nullptr && given.size() > 3; ++known) {
    icu::UnicodeString shown;
    std::string name;
    icu::Locale(*known).getDisplayLanguage(icu::Locale::getEnglish(), shown).toUTF8String(name);
    if (equal_ignoring_case(name, given)) code = *known;
  }
  if (split(code, '-').front().size() > 3) return "";
  UErrorCode status = U_ZERO_ERROR;
  icu::Locale locale = icu::Locale::forLanguageTag(code, status);
  locale.canonicalize(status);
  const auto tag = locale.toLanguageTag<std::string>(status);
  return U_FAILURE(status) != 0 || tag == "und" ? "" : tag;
}

/// The first four digits in a row, as in "[ca. 1851]" or "1851-06-01".
std::string year_in(std::string_view date) {
  for (; date.size() >= 4; date.remove_prefix(1)) {
    if (std::ranges::all_of(date.substr(0, 4), is_digit)) return std::string(date.substr(0, 4));
  }
  return "";
}

}  // namespace

int read_archive_meta(std::string_view xml, store::Description& about) {
  const XmlDocument document(xml);
  const XmlElement item = document.root();
  if (!item.is_named("metadata"))
    fail(Fault::damaged_file, "it has no <metadata> element at its top");
  about.title = item.text("title");
  about.authors = item.texts("creator");
  about.year = year_in(item.text("year") + ' ' + item.text("date"));
  about.doi = item.text("identifier-doi");
  about.ark = item.text("identifier-ark");
  about.identifier = item.text("identifier");
  about.language = language_tag(item.text("language"));
  about.attribution = item.text("contributor");
  for (const char* name : {"licenseurl", "rights", "possible-copyright-status"}) {
    if (about.rights.empty()) about.rights = item.text(name);
  }
  if (equal_ignoring_case(item.text("page-progression"), "rl"))
    about.viewing_direction = "right-to-left";
  for (const auto& [name, label] : {std::pair{"volume", "Volume"},
                                    {"date", "Date"},
                                    {"publisher", "Publisher"},
                                    {"description", "Description"},
                                    {"subject", "Subject"},
                                    {"call_number", "Call number"},
                                    {"sponsor", "Digitising sponsor"}}) {
    auto values = item.texts(name);
    if (!values.empty() && values != std::vector{about.year})
      about.metadata.emplace_back(label, std::move(values));
  }
  return static_cast<int>(
      std::clamp<std::int64_t>(parse_integer(item.text("ppi")).value_or(0), 0, 100'000));
}

}  // namespace platen::indexer
