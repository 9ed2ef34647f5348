#include "cli/serve.hpp"

#include <cstdlib>
#include <iostream>

#include <unistd.h>

#include "server/application.hpp"
#include "server/http/http_server.hpp"
#include "services/background_work.hpp"
#include "support/process/child_process.hpp"
#include "support/process/server_limits.hpp"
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

void print_addresses(const Settings& settings, const std::string& home, const std::string& token,
                     const store::StateFolder& state) {
  std::cout << "Open " << home << '\n';
  // systemd sets the variable where this output goes into its log.
  const bool is_logged = std::getenv("JOURNAL_STREAM") != nullptr || settings.log.format == "json";
  if (!token.empty() && is_logged && isatty(STDOUT_FILENO) == 0) {
    std::cout << "The operator's token is in " << state.token().string() << '\n';
  } else if (!token.empty()) {
    std::cout << "As the operator: " << home << "login?token=" << percent_encode(token) << '\n';
  }
  std::cout << std::flush;
}

void serve_with(const Settings& settings, const ServeOptions& options) {
  const auto given_token = take_admin_token();
  using Mode = services::Context::Mode;
  const services::Workspace workspace(
      settings, options.library, options.no_index ? Mode::server_without_indexer : Mode::server);
  const services::Context& context = workspace.context();
  server::Application application(context, {site_folder(), given_token});
  server::HttpServer http(settings.server, std::min(available_cores(), most_io_threads),
                          std::bind_front(&server::Application::handle, &application),
                          std::bind_front(&server::Application::observe, &application));
  announce(context);
  // A token that the operator has chosen stays out of the log.
  print_addresses(settings,
                  fmt::format("{}://{}{}/", settings.server.tls_key.empty() ? "http" : "https",
                              http.authority(), application.prefix()),
                  given_token ? "" : application.admin_token(), context.state);
  context.background->start(context);
  http.run();
}

}  // namespace

void serve(const ServeOptions& options) {
  Settings settings = start_with_settings(options.common);
  if (options.listen) {
    settings.server.listen = *options.listen;
    settings.origins.emplace(settings.origins.begin(), "server.listen", "--listen");
  }
  fit_server_to_limits(settings);
  blaming_settings(settings, [&] { serve_with(settings, options); });
}

}  // namespace platen::cli
