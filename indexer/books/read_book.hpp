#pragma once

#include <string>
#include <vector>

#include "indexer/deliveries/files/delivered_book.hpp"
#include "indexer/worker/worker_tools.hpp"

namespace platen::indexer {

/// Where some of a book's pages get their text.
struct TextOrigin {
  std::string source;  ///< As the setting text.sources names it; empty if they get none.
  std::string place;   ///< The folder of their text files, or the one file for them all.
  std::int64_t pages = 0;
};

/// What the headers and descriptions of a book's files say.
struct BookReading {
  store::BookSource source;
  std::vector<store::Leaf> leaves;
  /// The table of contents that its files give. A page's source stands in the place of its id.
  std::vector<store::Boundary> contents;
  bool keeps_contents = false;     ///< The file that gives them is broken, so the stored ones stay.
  std::vector<std::string> stale;  ///< The sources of leaves that are only as they were known.
  /// TIFFs of several pages that were taken for one image, or the other way round.
  std::vector<std::string> misfiled;

  // For an audit:
  std::string access_origin;  ///< The file that decides its access; empty if none does.
  std::vector<TextOrigin> text_origins;
  std::vector<store::Problem> passed_over;
};

/// Reads a book's headers and descriptions. What is damaged becomes a problem of the book.
struct ReadBookTask {
  static constexpr std::string_view routine = "read a book";
  using Result = BookReading;

  DeliveredBook book;
  bool is_mounted_apart = false;
  // What the catalogue has at this path. It spares reading unchanged files, and stands in for those
  // that have become unreadable.
  std::vector<store::Leaf> known;
  store::BookSource known_source;
  bool is_audit = false;
  std::vector<std::string> text_sources;  ///< For an audit: those of the text step, in its order.
  std::vector<store::Problem> refused;    ///< Sources that have stopped a worker.
};

/// Announces each source before it reads it. Throws Fault::changed if a file is not as the task
/// says.
BookReading run_task(const ReadBookTask& task, WorkerTools& tools);

}  // namespace platen::indexer
