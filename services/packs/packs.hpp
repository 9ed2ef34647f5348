#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "services/context.hpp"

// Listing, checking and exporting what is stored for books. A book is named by its id or by its
// path in the library, and an empty list of names stands for all that have pages or tiles.
namespace platen::services {

struct PackSummary {
  std::string book_id;
  std::string path;
  std::string title;
  std::int64_t pages = 0;
  std::int64_t tiled = 0;
  std::int64_t tile_bytes = 0;
  std::string_view state;  ///< "done", "unfinished", "failed" or "withdrawn".
  std::uint32_t version = 0;
};

std::vector<PackSummary> list_packs(const Context& context, const Principal& principal,
                                    const std::vector<std::string>& books);

struct PackCheck {
  std::int64_t packs = 0;
  std::int64_t files = 0;
  std::uint64_t bytes = 0;
  std::int64_t problems = 0;
  bool has_lasting_damage = false;  ///< To files that the indexer will not make again.
};

/// Checks the catalogue and every file against its hash, and queues the making of what is wrong.
/// `report` gets each problem as it is found, with its book's title.
PackCheck verify_packs(
    const Context& context, const Principal& principal, const std::vector<std::string>& books,
    const std::function<void(const std::string& title, const store::Problem&)>& report);

struct SiteExport {
  std::string book;
  std::filesystem::path folder;      ///< New or empty.
  std::string base_url;              ///< The folder's address, without a slash at its end.
  std::filesystem::path web_folder;  ///< Where the viewer is copied from.
};

/// Writes a book as a static level 0 IIIF site, and returns the number of its pages.
std::int64_t export_site(const Context& context, const Principal& principal,
                         const SiteExport& site);

}  // namespace platen::services
