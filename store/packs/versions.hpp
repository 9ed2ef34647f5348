#pragma once

#include <filesystem>
#include <string>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// The pack of a version that is active, a candidate or archived. Throws for any other.
std::filesystem::path folder_of(const StateFolder& state, const std::string& book_id,
                                const PackVersions& versions, std::uint32_t number);

/// Empty while it has no manifest.
std::string manifest_hash_of(const Snapshot& catalogue, const std::string& book_id,
                             std::uint32_t number);

/// What is wrong with the folder of a version that is not active. The sources are whole paths.
std::vector<Problem> check_version(const std::filesystem::path& folder, const PackVersion& version);

/// Switches the book to a version that has been sealed. Throws Fault::bad_master, naming the file,
/// if one does not match its hash.
void activate_version(Catalogue& catalogue, const StateFolder& state,
                      const ActivateVersion& change);

}  // namespace platen::store
