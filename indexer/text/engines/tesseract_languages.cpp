#include "indexer/text/engines/tesseract_languages.hpp"

#include <algorithm>
#include <array>

#include <unicode/locid.h>

#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// A model whose code is not the ISO 639 code of its language.
struct NamedModel {
  std::string_view language;
  std::string_view script;
  std::string_view code;
};

constexpr auto named_models = std::to_array<NamedModel>({
    {"aze", "Cyrl", "aze_cyrl"},
    {"deu", "Latf", "frk"},
    {"kur", "Latn", "kmr"},
    {"srp", "Latn", "srp_latn"},
    {"uzb", "Cyrl", "uzb_cyrl"},
});

constexpr std::string_view packaged_languages =
    "afr amh ara asm aze aze_cyrl bel ben bod bos bre bul cat ceb ces chi_sim chi_sim_vert "
    "chi_tra chi_tra_vert chr cos cym dan deu div dzo ell eng enm epo est eus fao fas fil fin fra "
    "frk frm fry gla gle glg grc guj hat heb hin hrv hun hye iku ind isl ita ita_old jav jpn "
    "jpn_vert kan kat kat_old kaz khm kir kmr kor kor_vert lao lat lav lit ltz mal mar mkd mlt "
    "mon mri msa mya nep nld nor oci ori osd pan pol por pus que ron rus san sin slk slv snd spa "
    "spa_old sqi srp srp_latn sun swa swe syr tam tat tel tgk tha tir ton tur uig ukr urd uzb "
    "uzb_cyrl vie yid yor";

/// The models for a whole script, each with the end of its package's name.
constexpr auto packaged_scripts =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"Arabic", "arab"},
                                                                  {"Armenian", "armn"},
                                                                  {"Bengali", "beng"},
                                                                  {"Canadian_Aboriginal", "cans"},
                                                                  {"Cherokee", "cher"},
                                                                  {"Cyrillic", "cyrl"},
                                                                  {"Devanagari", "deva"},
                                                                  {"Ethiopic", "ethi"},
                                                                  {"Fraktur", "frak"},
                                                                  {"Georgian", "geor"},
                                                                  {"Greek", "grek"},
                                                                  {"Gujarati", "gujr"},
                                                                  {"Gurmukhi", "guru"},
                                                                  {"HanS", "hans"},
                                                                  {"HanS_vert", "hans-vert"},
                                                                  {"HanT", "hant"},
                                                                  {"HanT_vert", "hant-vert"},
                                                                  {"Hangul", "hang"},
                                                                  {"Hangul_vert", "hang-vert"},
                                                                  {"Hebrew", "hebr"},
                                                                  {"Japanese", "jpan"},
                                                                  {"Japanese_vert", "jpan-vert"},
                                                                  {"Kannada", "knda"},
                                                                  {"Khmer", "khmr"},
                                                                  {"Lao", "laoo"},
                                                                  {"Latin", "latn"},
                                                                  {"Malayalam", "mlym"},
                                                                  {"Myanmar", "mymr"},
                                                                  {"Oriya", "orya"},
                                                                  {"Sinhala", "sinh"},
                                                                  {"Syriac", "syrc"},
                                                                  {"Tamil", "taml"},
                                                                  {"Telugu", "telu"},
                                                                  {"Thaana", "thaa"},
                                                                  {"Thai", "thai"},
                                                                  {"Tibetan", "tibt"},
                                                                  {"Vietnamese", "viet"}});

}  // namespace

std::string tesseract_language(const std::string& tag) {
  UErrorCode status = U_ZERO_ERROR;
  icu::Locale locale = icu::Locale::forLanguageTag(tag, status);
  locale.canonicalize(status);
  if (U_FAILURE(status) != 0) return "";
  std::string language = locale.getISO3Language();
  if (language.empty()) language = locale.getLanguage();
  if (language == "nob" || language == "nno") return "nor";
  locale.addLikelySubtags(status);
  const std::string_view script = locale.getScript();
  if (language == "zho") return script == "Hant" ? "chi_tra" : "chi_sim";
  for (const NamedModel& model : named_models) {
    if (model.language == language && model.script == script) return std::string(model.code);
  }
  return language;
}

std::string tesseract_package(std::string_view code) {
  for (const auto& [model, ending] : packaged_scripts) {
    if (model == code) return "tesseract-ocr-script-" + std::string(ending);
  }
  if (std::ranges::count(split(packaged_languages, ' '), code) == 0) return "";
  std::string package = "tesseract-ocr-" + std::string(code);
  std::ranges::replace(package, '_', '-');
  return package;
}

}  // namespace platen::indexer
