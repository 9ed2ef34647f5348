#include <algorithm>

#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

bool is_derived(const FileTree& files, std::string_view path) {
  // The pages come from the first of these that an item has.
  constexpr std::array<std::string_view, 4> pages{"_jp2.zip", "_tif.zip", "_jpg.zip",
                                                  "_images.zip"};
  const std::string_view name = store::name_of(path);
  const std::string own = to_lower(name);
  if (is_of_any_item(own)) return true;
  return std::ranges::any_of(derived_endings, [&](std::string_view ending) {
    if (!own.ends_with(ending)) return false;
    const std::string item(name.substr(0, name.size() - ending.size()));
    return std::any_of(
        pages.begin(), std::ranges::find(pages, ending), [&](std::string_view better) {
          return files.named(store::folder_of(path), item + std::string(better)) != nullptr;
        });
  });
}

}  // namespace

void pass_over_archive_derivatives(const DeliveryContext& context, const Findings& found) {
  if (found.is_in_zip) return;
  for (TreeFile* file : context.files.free_below(found.root)) {
    if (is_derived(context.files, file->path))
      file->reason = "the Internet Archive has derived it from the item's images";
  }
}

}  // namespace platen::indexer
