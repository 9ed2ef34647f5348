#pragma once

#include <string>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

// Telling that a state folder's catalogue is lost or damaged, before any work makes that worse.
namespace platen::store {

/// False if the catalogue's file is missing or empty.
bool has_catalogue(const StateFolder& state);

/// Throws Fault::conflict if there is no catalogue, though packs or copies show that there was one.
/// A new catalogue would overwrite the packs' manifests, which are the last record of people's
/// work.
void refuse_lost_catalogue(const StateFolder& state);

/// What a person can do about a lost or damaged catalogue, as lines to follow an error.
std::string recovery_advice(const StateFolder& state);

/// Whether the catalogue disagrees with the book's manifest on ids, corrections, boxes or files,
/// although it records no change since that manifest was written. That is a sign of damage.
bool contradicts_manifest(const Catalogue& catalogue, const StateFolder& state,
                          const std::string& book_id);

/// Runs Catalogue::check, and `contradicts_manifest` for every book. Throws Fault::damaged_file,
/// with `recovery_advice` in the message.
void verify_catalogue(const Catalogue& catalogue, const StateFolder& state);

}  // namespace platen::store
