#include "indexer/description/file_names.hpp"

#include <algorithm>

#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {

bool may_be_image(std::string_view name) {
  return store::master_extension_rank(name) ||
         std::ranges::all_of(store::extension_of(name), is_digit);
}

std::string_view item_name(std::string_view stem) {
  for (const std::string_view ending : {"_jp2", "_tif", "_jpg", "_images"}) {
    if (stem.size() > ending.size() && to_lower(stem).ends_with(ending)) {
      return stem.substr(0, stem.size() - ending.size());
    }
  }
  return stem;
}

std::string_view item_of_derived(std::string_view name) {
  const std::string own = to_lower(name);
  for (const std::string_view ending : derived_endings) {
    if (own.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return {};
}

bool is_of_any_item(std::string_view name) {
  return name == "__ia_thumb.jpg" || name == "scandata.zip";
}

}  // namespace platen::indexer
