#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "store/library/library.hpp"

namespace platen::store {

/// One page of results from `list_images`.
struct Listing {
  std::vector<std::string> images;
  bool has_more = false;
};

using IsHidden = std::function<bool(const std::string& path)>;

/// The paths of a folder's direct sub-folders, in natural order.
std::vector<std::string> list_folders(const Library& library, std::string_view folder);

/// Lists up to `limit` images in and below a folder: the folder's own in natural order, then each
/// sub-folder's. `after` is the last path of the previous Listing, or empty; that file need not
/// exist any more. Throws Fault::not_found if there is no such folder.
Listing list_images(const Library& library, std::string_view folder, std::string_view after,
                    std::size_t limit, const IsHidden& is_hidden);

}  // namespace platen::store
