#pragma once

#include <memory>

#include "services/context.hpp"
#include "services/downloads/book_file.hpp"
#include "support/concurrency/expiring_cache.hpp"

namespace platen::services {

struct PdfLayout;

/// Keeps the PDFs of the last minute, since a viewer asks for one file in many ranges. Thread-safe.
struct PdfCache {
  explicit PdfCache(const Settings::Server& settings);

  std::size_t capacity;
  ExpiringCache<std::shared_ptr<const PdfLayout>> recent;
};

/// A book as a PDF: its pages as JPEGs under invisible text. Stored JPEGs are not copied, but read
/// from their packs as the PDF is read, which may wait for a bucket. With `may_be_recent`, one from
/// the cache will do unless the catalogue has changed the book since.
BookFile book_pdf(const Context& context, const Principal& principal, PdfCache& cache,
                  std::string_view book_id, bool may_be_recent);

}  // namespace platen::services
