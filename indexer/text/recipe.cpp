#include "indexer/text/recipe.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "indexer/text/engines/tesseract_languages.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::array<std::string_view, 6> supplied{"alto", "page", "hocr", "djvu", "pdf", "plain"};

std::string language_of(const Settings& settings, const store::Description& book) {
  if (!book.ocr_language.empty()) return book.ocr_language;
  std::vector<std::string> codes;
  for (const std::string_view tag : split(book.language, ';')) {
    std::string code = trim(tag).empty() ? "" : tesseract_language(std::string(trim(tag)));
    if (!code.empty() && code != "mul" && code != "zxx") codes.push_back(std::move(code));
  }
  return codes.empty() ? settings.text.language : fmt::format("{}", fmt::join(codes, "+"));
}

}  // namespace

TextRecipe text_recipe(const Settings& settings, const store::Description& book) {
  TextRecipe recipe{.language = language_of(settings, book)};
  for (const std::string& given : settings.text.sources) {
    const std::string source = to_lower(given);
    if (source == "supplied") {
      recipe.sources.insert(recipe.sources.end(), supplied.begin(), supplied.end());
    } else if (source == "tesseract" || std::ranges::count(supplied, source) > 0) {
      recipe.sources.push_back(source);
    } else {
      fail(Fault::bad_setting, "text.sources may hold supplied, tesseract, {}, but not \"{}\"",
           fmt::join(supplied, ", "), given);
    }
  }
  return recipe;
}

}  // namespace platen::indexer
