#pragma once

#include <filesystem>
#include <string>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// Writes a book's stored tiles as level 0 image services, with a Presentation 3.0 manifest.json,
/// for a web server that offers `folder` at `base_url`. Returns the number of pages. Throws
/// Fault::conflict, before it writes anything, if a page has no tiles.
std::size_t export_book(const Catalogue& catalogue, const StateFolder& state, const Book& book,
                        const std::filesystem::path& folder, const std::string& base_url);

}  // namespace platen::store
