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

/// An illustration as a pack's manifest lists it. Only those worth showing are listed.
struct PackPicture {
  std::string id;
  PageBox box;  ///< Empty if the picture has only been described.
};

/// The catalogue's records from which a pack's manifest is written. A pack is the folder of files
/// that Platen has made for one book.
struct PackRecords {
  Book book;
  PackVersion version;
  std::vector<Page> pages;
  std::vector<std::vector<PackPicture>> pictures;  ///< For each page.
  std::vector<Boundary> contents;  ///< The table of contents that the book's files give.

  /// The book's pages as they are in one of its versions.
  static PackRecords of(const Snapshot& catalogue, const std::string& book_id,
                        std::uint32_t version);
};

std::vector<PackPicture> pictures_on(const Snapshot& catalogue, const Page& page);
// These two paths are relative to a pack's folder.
std::string image_path_of(const Page& page);
inline std::string segmentation_path(const SegmentationOptions& options) {
  return "segmentation/" + options.name + ".json";
}

/// Returns the text of a pack's manifest.json. docs/packs.md explains its fields.
std::string write_manifest(const PackRecords& records, const Seal& seal, TileRecipe recipe);

/// Whether a manifest lists the same pages, with the same corrections, illustrations and files.
bool has_same_pages(const PackRecords& records, std::string_view manifest);

/// A file as a pack's manifest lists it. The path is relative to the pack's folder.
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
  /// Null if the page has no file with this role.
  [[nodiscard]] const PackFile* file(std::string_view role) const;
};

/// What a pack's manifest says, as `read_manifest` returns it.
struct PackListing {
  std::string manifest_sha256;
  std::string book_id;
  std::string title;
  std::uint32_t version = 1;
  std::vector<PackPage> pages;
  bool is_single_object = false;
  std::vector<Boundary> contents;  ///< The table of contents that the book's files give.
};

/// Throws Fault::damaged_file if the manifest is damaged, and Fault::conflict if its format is
/// newer than this program.
PackListing read_manifest(std::string_view text);
/// Reads the manifest in a pack's folder. Throws Fault::not_found if it is missing, and otherwise
/// as `read_manifest` does. The errors name the file.
PackListing read_pack(const std::filesystem::path& folder);

}  // namespace platen::store
