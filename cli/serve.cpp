#include "cli/serve.hpp"

#include <csignal>
#include <iostream>

#include <sys/resource.h>

#include "cli/folders.hpp"
#include "server/application.hpp"
#include "server/http/http_server.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/process/child_process.hpp"

namespace platen::cli {
namespace {

constexpr std::size_t most_io_threads = 8;

/// The usual soft limit of 1024 is below what the default settings may open.
void raise_open_file_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

void serve(const ServeOptions& options) {
  Settings settings = load_settings(options.config, process_environment());
  if (options.state) settings.state.folder = *options.state;
  if (options.listen) settings.server.listen = *options.listen;
  log::set_level(settings.log.level);
  raise_open_file_limit();
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);

  const store::LibraryFolder library(options.library, settings.library.follow_outside_links);
  const std::filesystem::path state = prepare_state_folder(settings, options.library);
  server::Application application(settings, library,
                                  {scratch_folder_in(state), program_folder() / "site"});
  server::HttpServer http(settings.server, std::min(available_cores(), most_io_threads),
                          [&](const auto& exchange) { application.handle(exchange); });

  std::cout << "Library: " << std::filesystem::canonical(options.library).string()
            << "\nState:   " << state.string() << "\nOpen http://" << http.authority()
            << application.prefix() << "/\n"
            << std::flush;
  http.run();
}

}  // namespace platen::cli
