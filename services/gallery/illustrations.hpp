#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/books/crops.hpp"
#include "services/listing.hpp"
#include "store/pages/side.hpp"

// Finding and showing illustrations. Lists leave out the books that the principal may not read, and
// the other functions throw as those of services/permitted.hpp.
namespace platen::services {

/// An illustration as lists show it.
struct GalleryItem {
  store::PlacedIllustration found;
  store::Description book;
  Crop image;
  Crop thumbnail;
};

/// An illustration on its own, as it is cited.
struct IllustrationDetails : GalleryItem {
  std::string canvas_id;  ///< Its page, or the half that it is on if the scan is split.
  Rect on_canvas;
};

struct SimilarItem : GalleryItem {
  double similarity = 0;
};

/// What is empty lets all through.
struct GalleryRequest : ListRequest<> {
  std::optional<bool> is_verified;
  std::string book_id;
  std::string type;
  double least_quality = 0;
  std::string words;
};

struct GalleryListing : Listing<GalleryItem> {
  std::int64_t total = 0;
};

/// The best first.
GalleryListing list_gallery(const Context& context, const Principal& principal,
                            const GalleryRequest& request);

struct TypeCount {
  std::string type;
  std::int64_t count = 0;
};

std::vector<TypeCount> list_illustration_types(const Context& context, const Principal& principal);

/// The most alike first.
std::vector<SimilarItem> list_similar(const Context& context, const Principal& principal,
                                      std::string_view illustration_id, std::int64_t limit);

/// Also those that are kept out of the gallery.
std::vector<IllustrationDetails> list_page_illustrations(const Context& context,
                                                         const Principal& principal,
                                                         std::string_view page_id);

IllustrationDetails illustration_details(const Context& context, const Principal& principal,
                                         std::string_view illustration_id);

/// The page on which an illustration stands or stood, if that is still in the library.
std::optional<store::Page> page_of_illustration(const Context& context, const Principal& principal,
                                                std::string_view illustration_id);

// For other services, which have asked the policy:

GalleryItem gallery_item_of(const Context& context, const store::Snapshot& catalogue,
                            store::PlacedIllustration found);
IllustrationDetails illustration_details_of(const Context& context,
                                            const store::Snapshot& catalogue,
                                            store::PlacedIllustration found);

}  // namespace platen::services
