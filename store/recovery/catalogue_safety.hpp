#pragma once

#include <string>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

// Telling that a state folder's catalogue is lost or damaged, before any work makes that worse.
namespace platen::store {

/// False if its file is missing or empty.
bool has_catalogue(const StateFolder& state);

/// Throws Fault::conflict if there is no catalogue, though packs or copies show that there was one.
/// A new one would overwrite the packs' manifests, which are the last record of people's work.
void refuse_lost_catalogue(const StateFolder& state);

/// What a person can do about a lost or damaged catalogue, as lines to follow an error.
std::string recovery_advice(const StateFolder& state);

/// Whether the catalogue has other ids, corrections, boxes or files for a book than the manifest
/// that was written from it, although it knows of no change since.
bool contradicts_manifest(const Catalogue& catalogue, const StateFolder& state,
                          const std::string& book_id);

/// Catalogue::check, and `contradicts_manifest` for every book. Throws Fault::bad_master, with the
/// advice.
void verify_catalogue(const Catalogue& catalogue, const StateFolder& state);

}  // namespace platen::store
