#include "cli/folders.hpp"

#include <cstdlib>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/file.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;

fs::path absolute_path_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && value[0] == '/' ? value : "";
}

fs::path default_state_folder(const fs::path& library) {
  fs::path data = absolute_path_in("XDG_DATA_HOME");
  if (data.empty()) {
    const fs::path home = absolute_path_in("HOME");
    if (home.empty())
      fail(Fault::bad_setting, "HOME is not set, so give a state folder with --state");
    data = home / ".local/share";
  }
  const fs::path real = fs::canonical(library);
  return data / "platen" /
         (real.filename().string().substr(0, 64) + '-' + sha256_hex(real.string()).substr(0, 12));
}

}  // namespace

fs::path scratch_folder_in(const fs::path& state) {
  return state / "scratch";
}

fs::path prepare_state_folder(const Settings& settings, const fs::path& library) {
  fs::path state = settings.state.folder.empty() ? default_state_folder(library)
                                                 : fs::absolute(settings.state.folder);
  std::error_code error;
  fs::create_directories(scratch_folder_in(state), error);
  if (error) {
    fail(Fault::system, "cannot make the state folder {}: {}; choose another with --state",
         state.string(), error.message());
  }
  const ScratchFile trial(scratch_folder_in(state));
  return state;
}

}  // namespace platen::cli
