#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "store/books/records.hpp"
#include "store/contents/records.hpp"
#include "store/database/snapshot.hpp"
#include "store/pages/records.hpp"
#include "store/pages/stored_files.hpp"
#include "store/versions/records.hpp"

namespace platen::store {

constexpr int pack_format_version = 1;

/// An illustration that is worth showing.
struct PackPicture {
  std::string id;
  PageBox box;  ///< Empty if it has only been described.
};

/// All that a manifest is written from.
struct PackRecords {
  Book book;
  PackVersion version;
  std::vector<Page> pages;
  std::vector<std::vector<PackPicture>> pictures;  ///< For each page.

  /// The book's pages as they are in one of its versions.
  static PackRecords of(const Snapshot& catalogue, const std::string& book_id,
                        std::uint32_t version);
};

std::vector<PackPicture> pictures_on(const Snapshot& catalogue, const Page& page);
// Both are in a pack.
std::string image_path_of(const Page& page);
inline std::string segmentation_path(const Segmenting& options) {
  return "segmentation/" + options.name + ".json";
}

/// A pack's manifest.json. docs/packs.md explains its fields.
std::string write_manifest(const PackRecords& records, const Seal& seal, TileRecipe recipe);

/// Whether a manifest lists the same pages, with the same corrections, illustrations and files.
bool has_same_pages(const PackRecords& records, std::string_view manifest);

struct PackFile {
  std::string path;
  std::string sha256;
  std::string role;
  std::uint64_t bytes = 0;
};

/// What a manifest says of a page.
struct PackPage {
  std::string id;
  std::uint32_t index = 0;
  std::string label;
  std::string type;
  std::string source;
  Size size;
  std::vector<PackFile> files;
  std::vector<iiif::Correction> corrections;
  std::vector<PackPicture> pictures;

  static PackPage of(const Page& page, std::vector<PackPicture> pictures);
  /// Null if it has none.
  [[nodiscard]] const PackFile* file(std::string_view role) const;
};

struct PackListing {
  std::string manifest_sha256;
  std::string book_id;
  std::string title;
  std::uint32_t version = 1;
  std::vector<PackPage> pages;
};

/// Throws Fault::bad_master if it is damaged, and Fault::conflict if its format is newer than this
/// program.
PackListing read_manifest(std::string_view text);
/// The same for the one in a pack's folder. Its errors name the file.
PackListing read_pack(const std::filesystem::path& folder);

}  // namespace platen::store
