#pragma once

#include <string>
#include <string_view>

#include "iiif/auth/restriction.hpp"
#include "iiif/json_writer.hpp"
#include "iiif/version.hpp"

// Authentication 1.0 and Authorization Flow 2.0. `base` is the server's public address.
namespace platen::iiif {

constexpr std::string_view auth2_context = "http://iiif.io/api/auth/2/context.json";

/// The URL at which a reader logs in, or accepts the terms.
std::string access_service_url(std::string_view base, int auth_version, Access access);

/// Adds the services that guard an image to the JSON array that is being written. `version` is the
/// version of the surrounding document, not of the authorization API.
void write_auth_services(JsonWriter& json, Version version, std::string_view base,
                         const Restriction& restriction, std::string_view image_id);

/// The reply of a token service. If `token` is empty, the reply is an error.
struct TokenMessage {
  std::string message_id;
  std::string token;
  std::int64_t seconds = 0;
  bool had_cookie = false;
};

std::string token_json(int auth_version, const TokenMessage& message);

/// The reply of a probe service. `refusing` is null if the caller would be let in.
std::string probe_json(const Restriction* refusing);

}  // namespace platen::iiif
