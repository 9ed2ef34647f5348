#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "store/packs/manifest.hpp"

namespace platen::store {

/// A book's records, as far as they can be recovered from its pack's manifest after the catalogue
/// is lost. They have no fingerprints or file stamps.
struct ReadBack {
  Book book;
  PackVersion version;
  Moment updated_at = 0;
  /// Each page's `source.file` holds the whole of PageSource::text. The facts that were shown for a
  /// page are in `proposed`, even those that a person had decided.
  std::vector<Page> pages;
  std::vector<std::vector<PackPicture>> pictures;  ///< For each page.
};

/// Reads the manifest in a pack's folder, and throws as `read_pack` does. Files of text are not
/// read, so their words are not counted.
ReadBack read_back(const std::filesystem::path& folder);

}  // namespace platen::store
