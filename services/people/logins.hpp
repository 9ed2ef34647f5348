#pragma once

#include <optional>

#include "services/context.hpp"
#include "services/people/attempt_limit.hpp"
#include "services/people/password_file.hpp"

namespace platen::services {

/// Checks readers' passwords, limits their guessing, and records who has logged out. `network` is
/// what a limit counts a client by, such as its IPv6 /64. Thread-safe.
class Logins {
 public:
  struct Outcome {
    bool is_admitted = false;
    std::int64_t seconds_to_wait = 0;  ///< If there have been too many attempts.
  };
  /// The sessions that one browser holds, each by its expiry; 0 for one that it lacks.
  struct Sessions {
    Moment staff = 0;
    Moment reader = 0;
    Moment terms = 0;
  };

  /// Throws Fault::bad_setting.
  explicit Logins(const Context& context);

  [[nodiscard]] bool takes_passwords() const { return passwords_.has_value(); }
  /// Slow, as password hashes are meant to be.
  Outcome log_in(const Principal& visitor, const std::string& network, const std::string& name,
                 const std::string& password);
  /// Ends the sessions on every server, also for copies of their cookies and tokens.
  void log_out(const Principal& principal, const std::string& network, Sessions sessions);

 private:
  const Context* context_;
  std::optional<PasswordFile> passwords_;
  AttemptLimit by_name_;
  AttemptLimit by_address_;
  AttemptLimit withdrawals_;  ///< Of the terms, which anybody can accept and take back again.
};

/// Writes to the log that a reader has logged in, by whatever means.
void log_login(std::string_view name, std::string_view address);

}  // namespace platen::services
