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

/// Claims memory for the records of a book's pages, and for what a reply makes of each.
void claim_memory_for_pages(const Call& call, std::string_view book_id, std::uint64_t bytes_a_page);

/// That of the book in the path, with its auth services, and as much as the caller may see.
iiif::Manifest manifest_for(const Call& call);

}  // namespace platen::server
