#pragma once

#include <string>
#include <vector>

#include "indexer/books/book_files.hpp"
#include "indexer/description/live_access.hpp"
#include "indexer/worker/worker_tools.hpp"
#include "store/pages/leaf.hpp"

namespace platen::indexer {

/// What the headers and descriptions of a book's files say.
struct BookReading {
  store::BookSource source;
  std::vector<store::Leaf> leaves;
  std::vector<std::string> stale;  ///< The sources of leaves that are only as they were known.
  /// TIFFs of several pages that were taken for one image, or the other way round.
  std::vector<std::string> misfiled;
};

/// Reads a book's headers and descriptions. What is damaged becomes a problem of the book.
struct ReadBookTask {
  static constexpr std::string_view routine = "read a book";
  using Result = BookReading;

  BookFiles book_files;
  // What the catalogue has at this path. It spares reading unchanged files, and stands in for those
  // that have become unreadable.
  std::vector<store::Leaf> known;
  store::BookSource known_source;
  std::vector<store::Problem> refused;  ///< Sources that have stopped a worker.
};

/// Announces each source before it reads it. Throws Fault::changed if a file is not as the task
/// says.
BookReading run_task(const ReadBookTask& task, WorkerTools& tools);

/// The members of a ZIP in the order of the book's pages.
std::vector<ZipArchive::Member> members_in_order(const ZipArchive& zip);

/// Stands for the size of open thumbnails, in the access rule of a book that names none.
constexpr Pixels unstated_thumbnail_size = INT64_MAX;

}  // namespace platen::indexer
