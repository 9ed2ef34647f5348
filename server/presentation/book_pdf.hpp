#pragma once

#include <memory>
#include <string>

#include "server/presentation/holdings.hpp"
#include "support/concurrency/recent_cache.hpp"
#include "support/io/spool.hpp"

namespace platen::server {

/// A whole book as one file, for one reply.
struct BookFile {
  std::shared_ptr<const ByteSource> bytes;  ///< For one thread at a time.
  std::shared_ptr<const Spool> spool;       ///< Holds those of the bytes that no pack has.
  std::string tag;                          ///< Differs whenever the bytes do.
};

/// Makes PDFs of books: the pages as JPEGs under invisible text. Stored JPEGs are not copied, but
/// read from their packs as the PDF is read, which may wait for a bucket. Thread-safe.
class BookPdfs {
 public:
  explicit BookPdfs(const Settings::Server& settings);

  /// With `may_be_recent`, one that was made within the last minute will do unless the catalogue
  /// has changed the book since. PDF viewers ask for one file in many ranges.
  BookFile get(const Holdings& holdings, const store::Book& book, bool may_be_recent);

 private:
  struct Layout;
  class Reader;

  static std::shared_ptr<const Layout> make(const Holdings& holdings, const store::Book& book);

  std::size_t capacity_;
  RecentCache<std::shared_ptr<const Layout>> recent_;
};

}  // namespace platen::server
