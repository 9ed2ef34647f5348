#include "server/access/logins.hpp"

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// A whole reading room may share one address.
constexpr std::int64_t readers_an_address = 5;

void log_login(std::string_view name, std::string_view client) {
  log::info(fmt::format("reader \"{}\" has logged in from {}", name, client));
}

}  // namespace

Logins::Logins(const Settings& settings, const PublicUrls& urls)
    : urls_(&urls),
      user_header_(trim(settings.access.user_header)),
      by_name_(settings.access.attempts, settings.access.attempts_seconds * one_second),
      by_address_(readers_an_address * settings.access.attempts,
                  settings.access.attempts_seconds * one_second),
      withdrawals_(readers_an_address * settings.access.attempts,
                   settings.access.attempts_seconds * one_second) {
  if (!settings.access.password_file.empty()) passwords_.emplace(settings.access.password_file);
  if (!user_header_.empty() && settings.server.trusted_proxies.empty())
    fail(Fault::bad_setting, "access.user_header needs the proxy in server.trusted_proxies");
}

bool Logins::is_vouched_for(const Request& request) const {
  if (user_header_.empty() || !urls_->is_from_proxy(request)) return false;
  const std::string_view name = trim(request.header(user_header_));
  // Apache writes this for a variable that is not set.
  if (name.empty() || name == "(null)") return false;
  log_login(name, urls_->client_of(request));
  return true;
}

Logins::Outcome Logins::attempt(const Request& request, const std::string& name,
                                const std::string& password) {
  if (!passwords_) return {};
  const std::string client = urls_->client_of(request);
  const std::string network = urls_->network_of(request);
  const std::string key = sha256_hex(PasswordFile::key_of(name));
  if (const std::int64_t wait = by_address_.begin(network)) return {false, wait};
  if (const std::int64_t wait = by_name_.begin(key)) return {false, wait};
  if (!passwords_->admits(name, password)) {
    // Not the name: people type their password there.
    log::warning(fmt::format("a login from {} has failed", client));
    return {};
  }
  by_address_.take_back(network);
  by_name_.take_back(key);
  log_login(name, client);
  return {true};
}

bool Logins::may_record_withdrawal(const Request& request) {
  return withdrawals_.begin(urls_->network_of(request)) == 0;
}

}  // namespace platen::server
