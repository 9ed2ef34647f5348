#pragma once

#include <vector>

#include "iiif/presentation/annotations.hpp"
#include "iiif/presentation/model.hpp"
#include "store/books/records.hpp"
#include "store/contents/records.hpp"
#include "store/database/snapshot.hpp"
#include "store/illustrations/records.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"

namespace platen::store {

/// Without the address of its collection.
iiif::Manifest manifest_of(const Book& book, const std::vector<Page>& pages,
                           std::span<const ArticleStart> starts = {});
iiif::Canvas canvas_of(const Page& page);
iiif::Canvas canvas_of(const Page& page, const Side& side, bool is_right_to_left);

/// The id of a set starts so, and that of no book.
constexpr std::string_view set_prefix = "set-";

/// Without those that are deleted or withdrawn.
std::vector<PlacedIllustration> items_of(const Snapshot& catalogue, const IllustrationSet& set);
/// Throws Fault::not_found if it has no items.
iiif::Manifest manifest_of(const Snapshot& catalogue, const IllustrationSet& set);
iiif::Canvas canvas_of(const Snapshot& catalogue, const PlacedIllustration& found);
/// Its description, and then its notes and links.
std::vector<iiif::Passage> passages_of(const Illustration& record, Size page);

}  // namespace platen::store
