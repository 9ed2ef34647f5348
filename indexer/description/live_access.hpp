#pragma once

#include <functional>
#include <map>
#include <string>

#include "iiif/auth/restriction.hpp"
#include "indexer/description/access_files.hpp"
#include "store/books/records.hpp"
#include "store/library/library.hpp"
#include "support/concurrency/lru_cache.hpp"

namespace platen::indexer {

/// What a description says of who may see the book.
struct AccessRule {
  iiif::Access access = iiif::Access::open;
  Pixels open_thumbnails = 0;
  bool is_stated = false;  ///< If not, a file further up may state it.
  /// If it is closed because a file cannot be read, or has a mistake: that file, with the line.
  std::optional<store::Problem> fault;
  std::string stated_in;  ///< The file that decides it; empty if that is not known.

  /// `usual_thumbnails` holds for a book that names no size.
  static AccessRule of(const store::Description& about, Pixels usual_thumbnails);
  /// The stricter rule: it leaves open only what both rules do.
  [[nodiscard]] AccessRule and_also(const AccessRule& other) const;
};

/// Reads access rules from the library as it is now, so that they hold before the indexer has seen
/// it. Whatever is there but cannot be read closes the book. Thread-safe, and waits for the disk.
class LiveAccess {
 public:
  LiveAccess(const store::Library& library, Pixels usual_thumbnails);

  /// No folder is read from now on: these are taken to be all the TOML files that matter.
  void read_only_these(std::vector<std::string> paths) { only_files_ = std::move(paths); }

  /// The rule for any file that may hold pages, also one that is in no book.
  AccessRule of_file(std::string_view path);
  AccessRule of_book(const store::BookSource& book);
  /// What the TOML files beside and above a folder, or a ZIP, PDF or TIFF, say of it.
  AccessRule of_place(std::string_view path, bool is_folder);
  /// What the TOML files that are named after a folder's loose images say. Each only ever closes,
  /// and then the whole book, since a page's text and pictures are as open as its book.
  AccessRule of_images_in(std::string_view folder,
                          const std::function<bool(const std::string& path)>& is_own_book);
  /// What one TOML file says that may only ever close, as one that is named after an image.
  AccessRule of_page_toml(const std::string& path);
  /// The rule of the place that the path leads to through symbolic links; open if it has no links.
  AccessRule behind_links(std::string_view path, bool is_folder);

 private:
  /// The names of a folder's TOML files, by their keys.
  using Tomls = std::multimap<std::string, std::string>;
  struct Listing {
    Tomls tomls;
    std::vector<std::pair<std::string, std::string>> of_images;  ///< Each with its TOML file.
    Moment first_seen = 0;  ///< The uptime at which the folder first showed this stamp.
    bool is_final = false;  ///< No later change can have the same stamp.
  };

  AccessRule by_name(std::string_view file);
  AccessRule first_stated(const std::vector<AccessFile>& files);
  AccessRule of_toml(const std::string& path);
  std::shared_ptr<const Listing> listing_of(std::string_view folder);

  const store::Library* library_;
  Pixels usual_thumbnails_;
  std::optional<std::vector<std::string>> only_files_;
  // Both by path and stamp.
  LruCache<const Listing> folders_;
  LruCache<const AccessRule> files_;
};

}  // namespace platen::indexer
