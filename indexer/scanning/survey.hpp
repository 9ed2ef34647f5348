#pragma once

#include <string>
#include <vector>

#include "indexer/context.hpp"
#include "indexer/deliveries/files/delivery.hpp"

namespace platen::indexer {

/// How the library differs from the catalogue.
struct Survey {
  struct Changed {
    Delivery delivery;
    std::vector<std::string> book_ids;  ///< Of the books that it held, or that lay in its place.
  };
  std::vector<Changed> changed;
  std::vector<std::string> vanished;  ///< Ids of books in whose place there is nothing.
  std::vector<std::string> vanished_deliveries;
  std::vector<LibraryFile> sheets;       ///< All spreadsheets that describe books.
  std::vector<store::Problem> problems;  ///< Folders out of reach. Their books have not vanished.
  bool is_empty = true;                  ///< Not one file of a book was seen.
};

/// Compares the library with the catalogue. It opens no file.
Survey survey_library(const Context& context);

/// What RecordDeliveries notes for a delivery that holds these books, each given as its path and
/// its signature. A delivery is unchanged if the catalogue's books give the digest that was noted.
std::string digest_of(const Delivery& delivery,
                      std::vector<std::pair<std::string, std::string>> books);

/// Whether a book's file is missing in a way for which a scan would withdraw its pages, and not
/// because its disk is away.
bool has_been_removed(const store::Library& library, const store::BookSource& book,
                      const std::string& file);

}  // namespace platen::indexer
