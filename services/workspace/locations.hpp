#pragma once

#include <filesystem>
#include <memory>

#include "store/library/library.hpp"
#include "store/state_folder.hpp"
#include "support/io/named_lock.hpp"
#include "support/settings/settings.hpp"

// Finding the state folder, the packs' bucket and the library from the settings. Each function
// throws Fault::bad_setting, with what to give instead.
namespace platen::services {

/// Platen's own folder under $XDG_DATA_HOME.
std::filesystem::path data_folder();

/// The state folder that the settings name.
store::StateFolder named_state(const Settings& settings);
/// The same, which must have a catalogue.
store::StateFolder existing_state(const Settings& settings);
/// The same, which need have no catalogue. It is made if it is missing and its packs lie elsewhere.
store::StateFolder state_with_packs(const Settings& settings);
/// The same, or else this library's own under `data_folder`. It is made if it is missing.
store::StateFolder state_for(const Settings& settings, const store::Library& library);

/// packs.bucket in its plainest spelling; empty if it is not set.
std::string bucket_in(const Settings& settings);
/// The state folder with the bucket that the settings name, or else the one it was last used with.
store::StateFolder with_bucket(store::StateFolder state, const Settings& settings);

/// The library that is `given`, or else the one that the state folder was last used with.
std::unique_ptr<store::Library> library_of(const store::StateFolder& state,
                                           const Settings& settings, const std::string& given);
/// The state folder may lie inside the library, and its packs hold images of restricted books too.
void hide_state(store::Library& library, const store::StateFolder& state);

/// Keeps all others from the state folder. Throws Fault::conflict if a server or command uses it.
NamedLock lock_exclusively(const store::StateFolder& state);

}  // namespace platen::services
