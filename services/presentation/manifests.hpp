#pragma once

#include <string>

#include "iiif/presentation/model.hpp"
#include "services/context.hpp"
#include "services/revision_cache.hpp"

// Books, sets and canvases as the Presentation API describes them. All throw as the functions of
// services/permitted.hpp.
namespace platen::services {

Revision book_revision(const Context& context, const Principal& principal,
                       std::string_view book_id);
/// The same, and tells the indexer that the book is being read, so that its pages come first.
Revision open_book(const Context& context, const Principal& principal, std::string_view book_id);

/// With its auth services. It has a table of contents only if the principal may read the book.
iiif::Manifest book_manifest(const Context& context, const Principal& principal,
                             std::string_view book_id);

/// Whether an id that stands where a book's may is that of a set of illustrations.
bool is_set_id(std::string_view id);
/// With the illustrations that the principal may read.
iiif::Manifest set_manifest(const Context& context, const Principal& principal,
                            std::string_view set_id);

struct CitedRange {
  iiif::Manifest book;  ///< It has the range even if the latest run has not found that article.
  std::string name;     ///< In a book's successor, the range may have another name than was cited.
};

CitedRange cited_range(const Context& context, const Principal& principal, std::string_view book_id,
                       const std::string& name);

struct BookCanvas {
  iiif::Canvas canvas;
  std::string book_id;
};

/// `id` is that of a page, a half of one, or an illustration.
BookCanvas canvas_by_id(const Context& context, const Principal& principal, const std::string& id);

/// Claims memory for the records of a book's pages, and for what a reply makes of each.
void claim_memory_for_pages(const Context& context, std::string_view book_id,
                            std::uint64_t bytes_a_page);

}  // namespace platen::services
