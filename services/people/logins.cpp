#include "services/people/logins.hpp"

#include <fmt/core.h>

#include "support/hash.hpp"
#include "support/log.hpp"

namespace platen::services {
namespace {

/// A whole reading room may share one address.
constexpr std::int64_t readers_an_address = 5;

AttemptLimit limit_for(std::int64_t readers, const Settings::Access& settings) {
  return {readers * settings.attempts, settings.attempts_seconds * one_second};
}

}  // namespace

Logins::Logins(const Context& context)
    : context_(&context),
      by_name_(limit_for(1, context.settings.access)),
      by_address_(limit_for(readers_an_address, context.settings.access)),
      withdrawals_(limit_for(readers_an_address, context.settings.access)) {
  const auto& file = context.settings.access.password_file;
  if (!file.empty()) passwords_.emplace(file);
}

Logins::Outcome Logins::log_in(const Principal& visitor, const std::string& network,
                               const std::string& name, const std::string& password) {
  if (!passwords_) return {};
  const std::string key = sha256_hex(PasswordFile::key_of(name));
  if (const std::int64_t wait = by_address_.begin(network)) return {false, wait};
  if (const std::int64_t wait = by_name_.begin(key)) return {false, wait};
  if (!passwords_->admits(name, password)) {
    // Not the name: people type their password there.
    log::warning(fmt::format("a login from {} has failed", visitor.address));
    return {};
  }
  by_address_.take_back(network);
  by_name_.take_back(key);
  log_login(name, visitor.address);
  return {true};
}

void Logins::log_out(const Principal& principal, const std::string& network, Sessions sessions) {
  store::EndLogins change{{sessions.staff, sessions.reader}};
  if (sessions.terms != 0 && withdrawals_.begin(network) == 0)
    change.expiries.push_back(sessions.terms);
  std::erase(change.expiries, 0);
  if (!change.expiries.empty()) apply_as(*context_, principal, {change});
}

void log_login(std::string_view name, std::string_view address) {
  log::info(fmt::format("reader \"{}\" has logged in from {}", name, address));
}

}  // namespace platen::services
