#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/catalogue/records.hpp"

namespace platen::store {

constexpr int pack_format_version = 1;

/// A pack's manifest.json. docs/packs.md explains its fields.
std::string write_manifest(const Book& book, const std::vector<Page>& pages, const Seal& seal,
                           TileRecipe recipe);

struct PackFile {
  std::string path;
  std::string sha256;
  std::string page_id;
};

/// The files that a manifest lists. Throws Fault::bad_master if it is damaged, and Fault::conflict
/// if its format is newer than this program.
std::vector<PackFile> read_manifest(std::string_view text);

}  // namespace platen::store
