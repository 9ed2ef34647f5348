#pragma once

#include <string>
#include <string_view>

#include "iiif/auth/restriction.hpp"
#include "iiif/image/request.hpp"
#include "iiif/json_writer.hpp"

// Authentication 1.0 and Authorization Flow 2.0. `base` is the server's public address.
namespace platen::iiif {

constexpr std::string_view auth2_context = "http://iiif.io/api/auth/2/context.json";

/// Where a reader logs in, or accepts the terms.
std::string access_service_url(std::string_view base, int auth_version, Access access);

/// Adds the services that guard an image to the array that is being written. `version` is that of
/// the document.
void write_auth_services(JsonWriter& json, Version version, std::string_view base,
                         const Restriction& restriction, std::string_view image_id);

/// What a token service hands over. Without a token, it is the error.
struct TokenMessage {
  std::string message_id;
  std::string token;
  std::int64_t seconds = 0;
  bool had_cookie = false;
};

std::string token_json(int auth_version, const TokenMessage& message);

/// `refusing` is null if the caller would be let in.
std::string probe_json(const Restriction* refusing);

}  // namespace platen::iiif
