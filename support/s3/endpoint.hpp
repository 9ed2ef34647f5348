#pragma once

#include <string>

namespace platen::s3 {

/// Where to send the requests for one of Amazon's services, or for a compatible service.
struct Endpoint {
  std::string url;  ///< Empty for Amazon's own service.
  std::string region;
  std::string ca_file;

  /// Reads the AWS_* variables, and then the profile. `service` is "s3" or "sts". Throws
  /// Fault::bad_setting.
  static Endpoint from_environment(const std::string& service);

  /// The URL has no slash at its end.
  [[nodiscard]] std::string bucket_url(const std::string& bucket,
                                       const std::string& bucket_region) const;
};

/// A service's host name, such as sts.eu-west-2.amazonaws.com. Some regions have another domain.
std::string amazon_host(const std::string& service, const std::string& region);

}  // namespace platen::s3
