#pragma once

#include <memory>

#include "iiif/image/policy.hpp"
#include "indexer/context.hpp"
#include "services/access/principal.hpp"
#include "support/concurrency/lru_cache.hpp"

namespace platen::store {
class PageFinder;
}

namespace platen::services {

class BackgroundWork;
class BookRestrictions;

/// What every service works on: the settings, library, catalogue, search index and state folder
/// that the indexer has too, and the parts below. A process has one. Thread-safe.
struct Context : indexer::Context {
  enum class Mode {
    command,                 ///< Nothing runs in the background.
    server,                  ///< Follows the library, once `background` is started.
    server_without_indexer,  ///< Leaves that to another process, if there is any.
  };

  Context(const indexer::Context& opened, Mode mode);
  ~Context();  // NOLINT(*-shadowing-base-method): the base has the same name.
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  /// For a command that has begun without a library. Call it while no service runs.
  void add_library(const store::Library& added);

  /// Returns `look(snapshot)`, as Catalogue::read.
  template <class Reader>
  auto read(const Reader& reader) const {
    return catalogue->read(reader);
  }

  /// The sizes that the Image API offers. Throws Fault::bad_setting if they would refuse a tile.
  [[nodiscard]] iiif::Policy image_policy() const;

  std::unique_ptr<BookRestrictions> restrictions;
  std::unique_ptr<BackgroundWork> background;
  std::unique_ptr<store::PageFinder> pages;  ///< Null without a library.
  /// For `published_summary`, by the key of a page's text.
  mutable LruCache<const store::StoredText> corrected_summaries{8192};

 private:
  void open_pages();
};

/// The way in which a service writes: it records the principal as the change's author. The service
/// has checked the policy before. Returns and throws as Catalogue::apply.
std::uint64_t apply_as(const Context& context, const Principal& principal, store::Change change);

/// Applies what other nodes have changed, since an edit may refer to something that one of them has
/// made a moment ago. On a single machine it does nothing.
void catch_up_with_cluster(const Context& context);

}  // namespace platen::services
