#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "support/time.hpp"

namespace platen::s3 {

/// Where to send requests, from the AWS_* variables, and then from the profile in ~/.aws/config.
struct Endpoint {
  std::string url;  ///< Empty for Amazon's own.
  std::string region;
  std::string ca_file;

  /// Throws Fault::bad_setting.
  static Endpoint from_environment();
};

struct Credentials {
  std::string key_id;  ///< Empty for requests that are not signed.
  std::string secret;
  std::string session_token;
};

/// The first there is of: the variables, the profile, and the instance metadata service if an
/// address is given for it. The last two are read again as they expire. Thread-safe.
class CredentialSource {
 public:
  /// Throws Fault::bad_setting.
  explicit CredentialSource(std::string instance_metadata_url);

  /// Throws Fault::busy if the metadata service has never answered.
  Credentials current();

 private:
  std::string instance_metadata_url_;
  std::mutex mutex_;
  std::optional<Credentials> known_;
  Moment read_at_ = 0;
};

}  // namespace platen::s3
