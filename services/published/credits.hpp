#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "iiif/image/plan.hpp"
#include "imaging/metadata/credits.hpp"
#include "services/context.hpp"
#include "store/published/page_finder.hpp"

namespace platen::services {

/// Whether a reply is a whole picture to keep, rather than a tile or a thumbnail: it has more than
/// a megapixel, or is asked for as "max". A viewer asks for its levels by their numbers.
bool is_download(const iiif::SizeParameter& asked, const iiif::Plan& plan, Size image);

/// What the downloads of a page say about its creators and rights.
struct PageCredits {
  imaging::EncodedCredits encoded;
  std::string hash;  ///< Empty if there is nothing to say.
  /// The master's own. Nothing if they were not needed, or the master was out of reach.
  std::optional<imaging::Credits> embedded;
  std::chrono::steady_clock::time_point time;  ///< That of the FoundPage which they are for.
};

/// Finds a page's credits: its book's, and where the book is silent, those in its master. They
/// hold for as long as the page's look-up does. Thread-safe.
class CreditFinder {
 public:
  using Pointer = std::shared_ptr<const PageCredits>;

  explicit CreditFinder(const Context& context)
      : context_(&context), found_(context.settings.cache.open_pages) {}

  /// Null unless `open` has been called for this look-up. Never touches the disk.
  Pointer find_fresh(const store::FoundPage& page);
  /// `image_id` is the identifier by which the page was found.
  Pointer open(const std::string& image_id, const store::PageFinder::Found& found);

 private:
  const Context* context_;
  LruCache<const PageCredits> found_;  ///< By the master's version.
};

}  // namespace platen::services
