#pragma once

#include <string>
#include <string_view>

#include "support/s3/credentials.hpp"
#include "support/s3/endpoint.hpp"

// The services that give out keys for a while. Each call throws Fault::busy if it gets none.
// Readers may see the cause, so it holds no token, key or path.
namespace platen::s3 {

/// From EC2's instance metadata service.
Credentials instance_keys(const std::string& url);

/// The address of the agent that ECS or EKS Pod Identity names in one of two variables, or empty if
/// both are. Throws Fault::bad_setting if keys would cross a network unencrypted.
std::string container_agent_url(const std::string& relative_uri, const std::string& full_uri);
Credentials container_keys(const std::string& agent_url);

/// A token that STS exchanges for a role's keys, as with a service account of EKS.
struct WebIdentity {
  std::string token_file;
  std::string role;
  std::string session_name;
};
Credentials web_identity_keys(const WebIdentity& identity, const Endpoint& sts, Moment timeout);

/// From the JSON that the metadata service, a container's agent and a credential_process all write.
Credentials keys_in_json(std::string_view text);

}  // namespace platen::s3
