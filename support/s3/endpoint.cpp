#include "support/s3/endpoint.hpp"

#include <array>

#include "support/error.hpp"
#include "support/net/web_client.hpp"
#include "support/s3/profile.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

/// A part of Amazon's cloud that is kept apart from the rest.
struct Partition {
  std::string_view region_start;
  std::string_view domain;
};

constexpr std::array<Partition, 6> partitions{{{"cn-", "amazonaws.com.cn"},
                                               {"eusc-", "amazonaws.eu"},
                                               {"eu-isoe-", "cloud.adc-e.uk"},
                                               {"us-iso-", "c2s.ic.gov"},
                                               {"us-isob-", "sc2s.sgov.gov"},
                                               {"us-isof-", "csp.hci.ic.gov"}}};

}  // namespace

std::string amazon_host(const std::string& service, const std::string& region) {
  std::string_view domain = "amazonaws.com";
  for (const Partition& partition : partitions) {
    if (region.starts_with(partition.region_start)) domain = partition.domain;
  }
  return fmt::format("{}.{}.{}", service, region, domain);
}

Endpoint Endpoint::from_environment(const std::string& service) {
  Profile profile = read_profile();
  profile.emplace("region", "us-east-1");
  const std::string own_variable = "AWS_ENDPOINT_URL_" + to_upper(service);
  const std::string url =
      variable(own_variable.c_str(), variable("AWS_ENDPOINT_URL", profile["endpoint_url"]));
  if (!url.empty() && !is_web_url(url))
    fail(Fault::bad_setting, "AWS_ENDPOINT_URL and {} must start with http:// or https://",
         own_variable);
  return {std::string(trim(url, "/")),
          variable("AWS_REGION", variable("AWS_DEFAULT_REGION", profile["region"])),
          variable("AWS_CA_BUNDLE", profile["ca_bundle"])};
}

std::string Endpoint::bucket_url(const std::string& bucket,
                                 const std::string& bucket_region) const {
  if (!url.empty()) return url + '/' + bucket;
  const std::string host = amazon_host("s3", bucket_region);
  // No certificate covers a host's name with more dots.
  if (contains(bucket, ".")) return "https://" + host + '/' + bucket;
  return "https://" + bucket + '.' + host;
}

}  // namespace platen::s3
