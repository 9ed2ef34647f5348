#include "cli/startup.hpp"

#include <csignal>
#include <iostream>

#include <sys/resource.h>

#include "imaging/vips/environment.hpp"
#include "support/log.hpp"
#include "support/process/child_process.hpp"
#include "support/s3/objects.hpp"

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

}  // namespace

Settings start_with_settings(const CommonOptions& options) {
  Settings settings = load_settings(options.config, process_environment());
  if (options.state) settings.state.folder = *options.state;
  log::set_level(settings.log.level);
  if (settings.log.format == "json") log::use_json();
  raise_open_file_limit();
  s3::configure(settings.s3);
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

void announce(const services::Context& context) {
  std::cout << "Library: " << context.library->real_location()
            << "\nState:   " << context.state.root().string() << '\n';
  if (context.state.packs() != context.state.local_packs())
    std::cout << "Packs:   " << context.state.packs().string() << '\n';
  if (context.replica != nullptr) std::cout << "Cluster: " << context.settings.cluster.name << '\n';
}

const services::Principal& user() {
  static const services::Principal principal = services::Principal::of_command_line();
  return principal;
}

}  // namespace platen::cli
