#pragma once

#include <filesystem>
#include <string>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// The folder of a version that is active, a candidate or archived. Throws Fault::conflict for an
/// unfinished or pruned version, and Fault::not_found for an unknown number.
std::filesystem::path folder_of(const StateFolder& state, const std::string& book_id,
                                const PackVersions& versions, std::uint32_t number);

/// Empty while the version has no manifest.
std::string manifest_hash_of(const Snapshot& catalogue, const std::string& book_id,
                             std::uint32_t number);

/// Lists what is wrong with the folder of a version that is not active. Each problem's `source` is
/// a whole path.
std::vector<Problem> check_version(const std::filesystem::path& folder, const PackVersion& version);

/// Switches the book to a version whose manifest has been written. Throws Fault::damaged_file,
/// naming the file, if one of the version's files does not match its hash.
void activate_version(Catalogue& catalogue, const StateFolder& state,
                      const ActivateVersion& change);

}  // namespace platen::store
