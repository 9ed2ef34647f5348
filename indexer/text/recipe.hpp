#pragma once

#include <string>
#include <vector>

#include "store/catalogue/records.hpp"
#include "support/settings/settings.hpp"

namespace platen::indexer {

/// How a book's text is come by.
struct TextRecipe {
  std::vector<std::string> sources;  ///< With "supplied" spelled out.
  std::string language;              ///< Tesseract's codes.

  [[nodiscard]] std::string key() const;
};

/// Throws Fault::bad_setting for an unknown source.
TextRecipe text_recipe(const Settings& settings, const store::Description& book);

}  // namespace platen::indexer
