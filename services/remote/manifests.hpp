#pragma once

#include <functional>
#include <string>
#include <vector>

#include "iiif/reading/thumbnails.hpp"
#include "services/access/principal.hpp"
#include "services/progress.hpp"
#include "store/books/records.hpp"
#include "support/settings/settings.hpp"

// Reading and copying other libraries' IIIF manifests. `source` is a URL or a file, so all of this
// is for administrators. None of it needs a catalogue.
namespace platen::services {

iiif::RemoteDocument fetch_manifest(const Settings& settings, const Principal& principal,
                                    const std::string& source);

struct RemoteThumbnails {
  std::string document;                         ///< As the thumbnails route of a book writes it.
  std::vector<store::Problem> unread_services;  ///< Each with the URL of its info.json.
};

/// Chooses a thumbnail for each page. With `follows_info` it asks image services for their sizes.
RemoteThumbnails choose_remote_thumbnails(const Settings& settings, const Principal& principal,
                                          const std::string& source, iiif::ThumbnailWish wish,
                                          bool follows_info);

struct ImportRequest {
  std::string source;   ///< A manifest, or a collection of them.
  std::string library;  ///< A folder.
  std::string size;     ///< Such as 2000x3000; empty for whole images.
};

struct ImportedBook {
  std::filesystem::path folder;
  std::int64_t copied = 0;
  std::int64_t kept = 0;  ///< Pages that an earlier run has copied.
  std::vector<store::Problem> warnings;
};

/// Told how an import goes, book by book.
struct ImportObserver {
  std::function<void()> book_begins;
  ShowProgress show;
  std::function<void(const ImportedBook&)> book_is_copied;
};

/// Copies books into a library. Returns what has failed, which the same request tries again.
std::vector<store::Problem> import_books(const Settings& settings, const Principal& principal,
                                         const ImportRequest& request,
                                         const ImportObserver& observer);

}  // namespace platen::services
