#pragma once

#include <string>

#include "services/permitted.hpp"
#include "store/published/page_finder.hpp"

// Dropping a book or an image from the caches. Only an administrator may.
namespace platen::services {

/// What has been dropped from `Context::pages`, so that a front end can drop it from its own
/// caches.
struct Purged {
  std::string book_id;  ///< Empty for a single image.
  store::PageFinder::Versions versions;
  std::size_t entries = 0;
};

Purged purge_book(const Context& context, const Principal& principal, std::string_view book_id);
/// For any identifier of the Image API.
Purged purge_image(const Context& context, const Principal& principal, std::string_view image_id);

}  // namespace platen::services
