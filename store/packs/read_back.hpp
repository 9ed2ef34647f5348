#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "store/packs/manifest.hpp"

namespace platen::store {

/// The catalogue's records, as far as a manifest tells them. It has no fingerprints or stamps.
struct ReadBack {
  Book book;
  PackVersion version;
  Moment updated_at = 0;
  /// The `file` of each source is its whole text. What was shown of a page is in `proposed`,
  /// whoever had decided it.
  std::vector<Page> pages;
  std::vector<std::vector<PackPicture>> pictures;  ///< For each page.
};

/// Throws as `read_pack`. Files of text are not read, so their words are not counted.
ReadBack read_back(const std::filesystem::path& folder);

}  // namespace platen::store
