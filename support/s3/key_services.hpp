#pragma once

#include <string>
#include <string_view>

#include "support/s3/credentials.hpp"
#include "support/s3/endpoint.hpp"

// The services that give out temporary keys. Each call throws Fault::busy if it gets no keys. A
// visitor may see the error's message, so it holds no token, key or path.
namespace platen::s3 {

/// Asks EC2's instance metadata service for keys.
Credentials instance_keys(const std::string& url);

/// The address of the credential agent of ECS or EKS Pod Identity, from the values of the two
/// AWS_CONTAINER_CREDENTIALS_*_URI variables. Empty if both values are empty. Throws
/// Fault::bad_setting if keys would cross a network unencrypted.
std::string container_agent_url(const std::string& relative_uri, const std::string& full_uri);
Credentials container_keys(const std::string& agent_url);

/// A token that STS exchanges for a role's keys, as with a service account of EKS.
struct WebIdentity {
  std::string token_file;
  std::string role;
  std::string session_name;
};
Credentials web_identity_keys(const WebIdentity& identity, const Endpoint& sts, Moment timeout);

/// Reads the JSON that the metadata service, a container's agent and a credential_process all
/// write.
Credentials keys_in_json(std::string_view text);

}  // namespace platen::s3
