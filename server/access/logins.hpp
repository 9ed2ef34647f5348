#pragma once

#include <optional>

#include "server/access/attempts.hpp"
#include "server/access/password_file.hpp"
#include "server/urls/public_urls.hpp"

namespace platen::server {

/// Identifies readers: by a password, or by the word of a single-sign-on proxy. Thread-safe.
class Logins {
 public:
  struct Outcome {
    bool is_admitted = false;
    std::int64_t seconds_to_wait = 0;  ///< If there have been too many attempts.
  };

  /// Throws Fault::bad_setting.
  Logins(const Settings& settings, const PublicUrls& urls);

  [[nodiscard]] bool takes_passwords() const { return passwords_.has_value(); }
  [[nodiscard]] bool is_vouched_for(const Request& request) const;
  /// Slow, as password hashes are meant to be.
  Outcome attempt(const Request& request, const std::string& name, const std::string& password);
  /// Whether to record that a reader has taken back the terms. Anybody can accept them and log out
  /// again, so one address gets only so many records.
  bool may_record_withdrawal(const Request& request);

 private:
  const PublicUrls* urls_;
  std::string user_header_;
  std::optional<PasswordFile> passwords_;
  Attempts by_name_;
  Attempts by_address_;
  Attempts withdrawals_;
};

}  // namespace platen::server
