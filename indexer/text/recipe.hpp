#pragma once

#include "store/books/records.hpp"
#include "store/versions/records.hpp"
#include "support/settings/settings.hpp"

namespace platen::indexer {

using store::TextRecipe;

/// Throws Fault::bad_setting for an unknown source.
TextRecipe text_recipe(const Settings& settings, const store::Description& book);

}  // namespace platen::indexer
