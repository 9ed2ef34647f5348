#include "cli/workspace.hpp"

#include <csignal>
#include <cstdlib>
#include <iostream>

#include <sys/resource.h>

#include "imaging/vips/environment.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/log.hpp"
#include "support/process/child_process.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;

/// The usual soft limit of 1024 is below what the default settings may open.
void raise_open_file_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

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

store::StateFolder prepared_state(const Settings& settings, const fs::path& library) {
  store::StateFolder state(settings.state.folder.empty() ? default_state_folder(library)
                                                         : fs::absolute(settings.state.folder));
  state.prepare();
  const std::string path = fs::canonical(library);
  try {
    if (!fs::exists(state.library()) || read_file(state.library()) != path)
      write_atomically(state.library(), path);
  } catch (const Error& error) {
    if (error.fault() != Fault::disk_full) throw;
  }
  return state;
}

}  // namespace

Settings start_with_settings(const CommonOptions& options) {
  Settings settings = load_settings(options.config, process_environment());
  if (options.state) settings.state.folder = *options.state;
  log::set_level(settings.log.level);
  if (settings.log.format == "json") log::use_json();
  raise_open_file_limit();
  imaging::vips::prepare_environment();
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  return settings;
}

fs::path site_folder() {
  const fs::path beside = program_folder() / "site";
  return fs::exists(beside) ? beside
                            : (program_folder() / PLATEN_SITE_FROM_PROGRAM).lexically_normal();
}

Workspace::Workspace(Settings settings, const fs::path& library)
    : library_(library, settings.library.follow_outside_links),
      state_(prepared_state(settings, library)),
      catalogue_(state_.catalogue()),
      search_(catalogue_, state_),
      context_{std::move(settings), &library_, &catalogue_, &search_, state_} {
  // STATE may lie inside the library, and its packs hold images of restricted books too.
  library_.hide(state_.packs());
}

void Workspace::announce() const {
  std::cout << "Library: " << fs::canonical(library_.root()).string()
            << "\nState:   " << state_.root().string() << '\n';
}

}  // namespace platen::cli
