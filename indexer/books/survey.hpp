#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "indexer/books/book_files.hpp"
#include "indexer/context.hpp"

namespace platen::indexer {

/// How the library differs from the catalogue.
struct Survey {
  struct Changed {
    BookFiles book_files;
    std::string book_id;  ///< Of the book that was at its path, if any.
  };
  std::vector<Changed> changed;
  std::vector<std::string> vanished;     ///< Ids of books.
  std::vector<store::Problem> problems;  ///< Folders out of reach. Their books have not vanished.
  bool is_empty = true;                  ///< Not one file of a book was seen.
};

/// Whether a book's file is missing in a way for which a scan would withdraw its pages, and not
/// because its disk is away.
bool has_been_removed(const store::Library& library, const store::BookSource& book,
                      const std::string& file);

/// By path: whether a TIFF has several pages, where the catalogue has it wrong.
using PagedTiffs = std::unordered_map<std::string, bool>;

/// Compares the library with the catalogue. It reads folders and the stamps of files, and opens no
/// file. So it needs no events from the file system, and works the same on any mount.
Survey survey_library(const Context& context, const PagedTiffs& paged_tiffs);

}  // namespace platen::indexer
