#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <set>
#include <string>

#include "iiif/auth/restriction.hpp"
#include "imaging/tiles/tile_file.hpp"
#include "store/catalogue/catalogue.hpp"
#include "store/library/open_masters.hpp"
#include "store/state_folder.hpp"
#include "support/settings/settings.hpp"

namespace platen::store {

/// What an identifier of the Image API stood for when it was looked up.
struct FoundPage {
  std::string id;       ///< Empty if the catalogue does not have this version of it.
  std::string book_id;  ///< Empty then too.
  std::string version;  ///< The master's.
  std::int64_t changed_ns = 0;
  Size size;
  imaging::Layout layout;
  int cut = 0;  ///< Where it is split into two canvases.
  iiif::RestrictionPointer restriction;
  std::shared_ptr<const imaging::TileFile> tiles;  ///< Null unless they can be used.
  OpenMasters::Pointer tiles_as_master;            ///< The same tiles, to cut other regions from.
  std::filesystem::path tiles_path;
  std::chrono::steady_clock::time_point time;
};

/// The only source of a page's pixels for whatever is published: tiles, crops, cards and PDFs. It
/// finds a page by its id or its path, and opens its stored tiles or its master. What it has found
/// holds for a second, so a replaced file is noticed on any file system. Thread-safe.
class PageFinder {
 public:
  /// What the finder tells the indexer. Neither function may wait.
  struct Notices {
    std::function<void()> library_has_changed;
    std::function<void(const FoundPage&)> tiles_are_damaged;
  };
  /// Gives a page's restriction. The book's id is empty if it is not known. May wait for the disk,
  /// and throws if nobody may see the page.
  using RestrictionOf =
      std::function<iiif::RestrictionPointer(const std::string& book_id, const PageSource&)>;
  /// Versions of masters and of files of tiles, which are parts of cache keys.
  using Versions = std::set<std::string, std::less<>>;
  struct Found {
    std::shared_ptr<const FoundPage> page;
    OpenMasters::Pointer master;  ///< Null if it is not open.

    /// After `open`: the stored tiles, or else the master.
    [[nodiscard]] const OpenMaster& pixels() const {
      return page->tiles_as_master ? *page->tiles_as_master : *master;
    }
  };

  PageFinder(const Settings& settings, const Library& library, const Catalogue& catalogue,
             StateFolder state, Notices notices, RestrictionOf restriction_of);

  /// No page unless the id was looked up within the last second. Never touches the disk.
  Found find_fresh(std::string_view id);

  /// Looks the id up now. The master is opened if it is needed, or if there are no tiles. Throws as
  /// OpenMasters::open; Fault::gone for a withdrawn page; Fault::busy if its file is away.
  Found open(const std::string& id, bool needs_master);

  /// The page's stored tiles are not used again.
  void report_damage(const FoundPage& page, std::string_view cause);

  /// Adds the versions under which a page's pixels may be cached.
  static void add_versions(const Page& page, Versions& versions);
  /// Closes these versions' files and drops their decoded pixels. Returns how many entries have
  /// gone.
  std::size_t forget(const Versions& versions);
  CacheUse block_use() { return caches_.blocks.use(); }

 private:
  struct Target {
    std::optional<Page> page;  ///< If it describes the file as it is, or the file is away.
    LocatedPage place;
    std::exception_ptr outage;  ///< Why the bucket has not given the file.
  };

  Target resolve(const std::string& id);
  Target resolve_page_id(Page page);
  bool is_displaced(const Page& page, const LocatedPage& place);
  void open_tiles(const Page& page, const FoundPage* before, FoundPage& found);
  void note_damage(const FoundPage& page, const std::string& key, std::string_view cause);

  const Library* library_;
  const Catalogue* catalogue_;
  StateFolder state_;
  Notices notices_;
  RestrictionOf restriction_of_;
  std::optional<TileRecipe> recipe_;  ///< Nothing if tiles are turned off.
  imaging::PixelCaches caches_;
  PageOpener opener_;
  OpenMasters masters_;
  LruCache<const FoundPage> found_;
  // Files of tiles, by their stamps.
  LruCache<const bool> damaged_;
  LruCache<const bool> intact_;
};

/// How stored tiles are made under these settings.
TileRecipe recipe_of(const Settings& settings);

}  // namespace platen::store
