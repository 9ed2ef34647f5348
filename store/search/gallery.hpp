#pragma once

#include <optional>
#include <string>
#include <vector>

#include "iiif/search/replies.hpp"
#include "store/books/tables.hpp"
#include "store/database/snapshot.hpp"
#include "store/illustrations/records.hpp"
#include "store/pages/records.hpp"
#include "store/search/query.hpp"

// The ways of finding illustrations.
namespace platen::store {

/// Which illustrations a gallery shows. A field that is left empty filters nothing.
struct GalleryFilter {
  std::optional<bool> is_verified;
  std::string book_id;
  std::string type;
  double least_quality = 0;  ///< Featured illustrations pass anyway.
  /// Each of these words must start a word of the illustration or of its book's description.
  std::string words;
  HiddenBooks hidden;
};

struct GalleryPage {
  std::vector<PlacedIllustration> items;
  std::int64_t total = 0;
  std::string next;  ///< Pass these opaque bytes as `after` for the next page. Empty at the end.
};

GalleryPage gallery_page(const Snapshot& catalogue, const GalleryFilter& filter,
                         std::string_view after, std::size_t most);

/// The types in the gallery, each with its count.
std::vector<std::pair<std::string, std::int64_t>> gallery_types(const Snapshot& catalogue,
                                                                const HiddenBooks& hidden);

/// An illustration that `illustrations_like` has found, and how similar it is.
struct SimilarIllustration {
  PlacedIllustration found;
  double similarity = 0;
};

/// The illustrations that look like `model`, the most similar first.
std::vector<SimilarIllustration> illustrations_like(const Snapshot& catalogue,
                                                    const Illustration& model,
                                                    const HiddenBooks& hidden, std::size_t most);

struct IllustrationHit {
  Page page;
  iiif::Hit hit;
};

/// Searches the descriptions, notes and link labels of a book's illustrations.
std::vector<IllustrationHit> illustration_hits(const Snapshot& catalogue, std::string_view book_id,
                                               const Query& query);

}  // namespace platen::store
