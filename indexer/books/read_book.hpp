#pragma once

#include <functional>
#include <string>
#include <vector>

#include "indexer/books/book_files.hpp"
#include "indexer/description/live_access.hpp"
#include "store/library/page_opener.hpp"
#include "store/pages/leaf.hpp"

namespace platen::indexer {

struct ReadBookTask {
  BookFiles book_files;
  // What the catalogue has at this path. It spares reading unchanged files, and stands in for those
  // that have become unreadable.
  std::vector<store::Leaf> known;
  store::BookSource known_source;
  std::vector<store::Problem> refused;  ///< Sources that have stopped a worker.
};

struct BookReading {
  store::BookSource source;
  std::vector<store::Leaf> leaves;
  std::vector<std::string> stale;  ///< The sources of leaves that are only as they were known.
  /// TIFFs of several pages that were taken for one image, or the other way round.
  std::vector<std::string> misfiled;
};

/// In the order of the book's pages.
std::vector<ZipArchive::Member> members_in_order(const ZipArchive& zip);

/// The usual size of open thumbnails for the `access` of `read_book`, which tells it that a book
/// names none. Keep one LiveAccess for all books, so that a collection's folder is listed only
/// once.
constexpr Pixels unstated_thumbnail_size = INT64_MAX;

/// Reads headers and descriptions. What is damaged becomes a problem of the book. `announce` gets
/// each source before it is read. Throws Fault::changed if a file is not as the task says.
BookReading read_book(const ReadBookTask& task, const store::Library& library,
                      store::PageOpener& opener, LiveAccess& access,
                      const std::function<void(const std::string&)>& announce);

}  // namespace platen::indexer
