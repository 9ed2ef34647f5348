#include "indexer/description/file_names.hpp"

#include <algorithm>
#include <functional>

#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {

std::string name_key(std::string_view name) {
  const bool is_ascii = std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; });
  return is_ascii ? to_lower(name) : to_lower(store::composed(name));
}

std::string stem_key(std::string_view path) {
  return name_key(store::stem_of(path.substr(path.find_last_of("/\\") + 1)));
}

std::optional<std::string> toml_key_of(std::string_view file_name) {
  // Editors add an ending of their own.
  const std::string_view name =
      store::extension_of(file_name) == "txt" ? store::stem_of(file_name) : file_name;
  if (store::extension_of(name) != "toml") return std::nullopt;
  return name_key(store::stem_of(name));
}

bool may_be_image(std::string_view name) {
  return store::master_extension_rank(name) ||
         std::ranges::all_of(store::extension_of(name), is_digit);
}

bool is_named_as_pdf(std::string_view path) {
  return store::extension_of(path) == "pdf";
}

bool may_hold_pages(std::string_view path) {
  return store::master_extension_rank(path) || store::is_named_as_zip(path) ||
         is_named_as_pdf(path);
}

bool may_be_or_hold_pages(std::string_view path) {
  return may_hold_pages(path) || may_be_image(path);
}

bool may_hold_text(std::string_view path) {
  return !may_hold_pages(path) && !store::extension_of(path).empty() &&
         !toml_key_of(store::name_of(path));
}

bool is_named_by_date(std::string_view path) {
  const std::string_view name = store::name_of(path);
  return !name.empty() && name.size() <= std::string_view("1914-08-01").size() &&
         name.find_first_not_of("0123456789-_") == std::string_view::npos;
}

bool is_named_as_mets(std::string_view path) {
  if (store::extension_of(path) != "xml") return false;
  std::string stem = stem_key(path);
  std::ranges::replace_if(stem, std::not_fn(is_alphanumeric), ' ');
  return stem == "meta" || std::ranges::count(split(stem, ' '), "mets") > 0;
}

bool is_sheet_named(std::string_view path, std::string_view stem) {
  return std::ranges::count(sheet_extensions, store::extension_of(path)) > 0 &&
         stem_key(path) == stem;
}

std::string_view scope_of_sheet(std::string_view path) {
  const std::string_view folder = store::folder_of(path);
  return equal_ignoring_case(store::name_of(folder), "metadata") ? store::folder_of(folder)
                                                                 : folder;
}

bool bears_on_folders_below(std::string_view name) {
  const std::string own = to_lower(name);
  return is_sheet_named(name, "metadata") || own == "batch.xml" ||
         std::ranges::count(bag_markers, own) > 0;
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
