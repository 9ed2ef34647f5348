#include "services/workspace/locations.hpp"

#include <cstdlib>

#include "indexer/context.hpp"
#include "store/recovery/catalogue_safety.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/s3/objects.hpp"

namespace platen::services {
namespace {

namespace fs = std::filesystem;

fs::path absolute_path_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && value[0] == '/' ? value : "";
}

}  // namespace

fs::path data_folder() {
  if (const fs::path data = absolute_path_in("XDG_DATA_HOME"); !data.empty())
    return data / "platen";
  const fs::path home = absolute_path_in("HOME");
  if (home.empty())
    fail(Fault::bad_setting, "HOME is not set, so give a state folder with --state");
  return home / ".local/share/platen";
}

store::StateFolder named_state(const Settings& settings) {
  const std::string& folder = settings.state.folder;
  if (folder.empty()) {
    fail(Fault::bad_setting,
         "name the state folder with --state; serve and index print it as they start");
  }
  return store::StateFolder::as_noted(fs::absolute(folder));
}

store::StateFolder existing_state(const Settings& settings) {
  store::StateFolder state = named_state(settings);
  store::refuse_lost_catalogue(state);
  if (!fs::exists(state.catalogue()))
    fail(Fault::bad_setting, "there is no catalogue in {}", settings.state.folder);
  return state;
}

store::StateFolder state_for(const Settings& settings, const store::Library& library) {
  const std::string path = library.real_location();
  const store::StateFolder state = store::StateFolder::as_noted(
      settings.state.folder.empty()
          ? data_folder() / (library.name().substr(0, 64) + '-' + sha256_hex(path).substr(0, 12))
          : fs::absolute(settings.state.folder));
  state.prepare();
  return with_bucket(state, settings);
}

std::string bucket_in(const Settings& settings) {
  if (settings.packs.bucket.empty()) return "";
  try {
    return s3::Location::of(settings.packs.bucket).url();
  } catch (const Error& error) {
    fail(error.fault(), "packs.bucket: {}", error.what());
  }
}

store::StateFolder with_bucket(store::StateFolder state, const Settings& settings) {
  if (!settings.packs.bucket.empty()) state.use_bucket(bucket_in(settings));
  s3::place_cache(state.cache(),
                  (settings.s3.cache_mb << 20) - indexer::cache_bytes_of_workers(settings));
  return state;
}

void hide_state(store::Library& library, const store::StateFolder& state) {
  for (const fs::path& folder : {state.local_packs(), state.cache(), state.packs()})
    library.hide(folder);
}

store::StateFolder state_with_packs(const Settings& settings) {
  const store::StateFolder named = named_state(settings);
  if (settings.packs.bucket.empty() && !std::filesystem::is_directory(named.root()))
    fail(Fault::bad_setting, "there is no state folder {}", settings.state.folder);
  named.prepare();
  return with_bucket(named, settings);
}

std::unique_ptr<store::Library> library_of(const store::StateFolder& state,
                                           const Settings& settings, const std::string& given) {
  const fs::path folder =
      given.empty() && fs::exists(state.library()) ? read_file(state.library()) : given;
  if (folder.empty()) fail(Fault::bad_setting, "name the folder of scans with --library");
  if (given.empty() && !s3::is_url(folder.native()) && !fs::is_directory(folder))
    fail(Fault::bad_setting, "the library is no longer at {}: name it with --library",
         folder.string());
  return store::Library::at(folder, {settings.library.follow_outside_links});
}

NamedLock lock_exclusively(const store::StateFolder& state) {
  auto lock = NamedLock::try_take(state.locks(), store::use_lock_name);
  if (!lock) fail(Fault::conflict, "{} is in use: stop its server first", state.root().string());
  return std::move(*lock);
}

}  // namespace platen::services
