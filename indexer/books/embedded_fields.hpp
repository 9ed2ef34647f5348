#pragma once

#include "indexer/books/book_in_progress.hpp"

namespace platen::indexer {

/// What the book's images say about it in their XMP, IPTC and Exif. A scan mostly tells of the
/// scanning, so a book of several pages takes only what its first and last agree on, and no date.
store::DescriptionFields embedded_fields(BookInProgress& work, bool with_camera_position);

}  // namespace platen::indexer
