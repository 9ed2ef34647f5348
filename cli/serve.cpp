#include "cli/serve.hpp"

#include <cstdlib>
#include <iostream>

#include "server/application.hpp"
#include "server/http/http_server.hpp"
#include "support/process/child_process.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

constexpr std::size_t most_io_threads = 8;

/// Takes it out of the environment, which the processes that read untrusted files would inherit.
std::optional<std::string> take_admin_token() {
  const char* value = std::getenv("PLATEN_ADMIN_TOKEN");
  std::string token(trim(value == nullptr ? "" : value));
  unsetenv("PLATEN_ADMIN_TOKEN");
  return token.empty() ? std::nullopt : std::optional(std::move(token));
}

}  // namespace

void serve(const ServeOptions& options) {
  Settings settings = start_with_settings(options.common);
  if (options.listen) settings.server.listen = *options.listen;
  const auto given_token = take_admin_token();

  const Workspace workspace(settings, options.library);
  server::Application application(workspace.context(),
                                  {program_folder() / "site", !options.no_index, given_token});
  server::HttpServer http(settings.server, std::min(available_cores(), most_io_threads),
                          [&](const auto& exchange) { application.handle(exchange); });

  const std::string home = "http://" + http.authority() + application.prefix() + '/';
  workspace.announce();
  std::cout << "Open " << home << '\n';
  // A token that the operator has chosen stays out of the log.
  if (!given_token) {
    std::cout << "As the operator: " << home
              << "login?token=" << percent_encode(application.admin_token()) << '\n';
  }
  std::cout << std::flush;
  application.start_indexing();
  http.run();
}

}  // namespace platen::cli
