#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "support/settings/settings.hpp"
#include "support/time.hpp"

namespace platen::s3 {

/// The keys with which requests to S3 are signed.
struct Credentials {
  std::string key_id;  ///< Empty for requests that are not signed.
  std::string secret;
  std::string session_token;
  Moment expires_at = 0;  ///< 0 if the expiry is not known.
};

/// Finds keys for S3, and renews them before they expire. It uses the first of these that is set
/// up: the environment, the profile, the instance metadata service, a web identity, the profile's
/// credential_process, a container's agent. Thread-safe.
class CredentialSource {
 public:
  /// Throws Fault::bad_setting.
  explicit CredentialSource(Settings::S3 settings);

  /// Throws Fault::busy if there are no keys yet, or they have expired, and none can be had.
  Credentials current();

 private:
  void renew();
  [[nodiscard]] bool has_usable_keys() const;

  const Settings::S3 settings_;
  std::mutex renewing_;  ///< Taken before `mutex_`.
  std::mutex mutex_;
  std::optional<Credentials> known_;
  std::string failure_;  ///< Why the last renewal failed, if it did.
  Moment renewed_at_ = 0;
  Moment renew_at_ = 0;
};

}  // namespace platen::s3
