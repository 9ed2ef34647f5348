#pragma once

#include "iiif/presentation/model.hpp"
#include "server/http/document.hpp"
#include "server/routing/route.hpp"

namespace platen::server {

/// In the version that the path names.
iiif::Addresses addresses_of(const Call& call);

/// As JSON-LD with its profile, or as plain JSON for a client that prefers that.
Response document_response(const Call& call, std::string json);
Response document_response(const Call& call, const Document& document);

}  // namespace platen::server
