#pragma once

#include "store/books/records.hpp"
#include "store/versions/records.hpp"
#include "support/settings/settings.hpp"

namespace platen::indexer {

using store::TextRecipe;

/// The sources and the language that this book's text is to be read with. Throws Fault::bad_setting
/// if text.sources names an unknown source.
TextRecipe text_recipe(const Settings& settings, const store::Description& book);

}  // namespace platen::indexer
