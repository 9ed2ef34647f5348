#pragma once

#include <vector>

#include "iiif/presentation/model.hpp"
#include "store/books/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// Gives the canvases of a paged book, which are its pages' sides in order, the hints and fillers
/// with which the right pages face each other.
void arrange_openings(const Book& book, const std::vector<Page>& pages,
                      std::vector<iiif::Canvas>& canvases);

/// Whether so many pages needed a filler that the book has hardly any openings, as when only the
/// rectos were scanned.
bool lacks_openings(const std::vector<iiif::Canvas>& arranged);

}  // namespace platen::store
