#pragma once

#include "iiif/presentation/model.hpp"
#include "server/routing/route.hpp"

namespace platen::server {

/// In the version that the path names.
iiif::Addresses addresses_of(const Call& call);

/// As JSON-LD with its profile, or as plain JSON for a client that prefers that.
Response document_response(const Call& call, std::string json);

/// That of the book in the path, with its auth services, and as much as the caller may see.
iiif::Manifest manifest_for(const Call& call);

}  // namespace platen::server
