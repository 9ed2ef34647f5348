#pragma once

#include <string>
#include <vector>

#include "store/books/records.hpp"

namespace platen::indexer {

/// Lays a book.toml over `about`. Returns a complaint, with its line, for each entry that is passed
/// over. Throws Fault::damaged_file if the file is not TOML.
std::vector<std::string> read_book_toml(std::string bytes, store::Description& about);

}  // namespace platen::indexer
