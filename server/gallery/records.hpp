#pragma once

#include "server/gallery/call.hpp"

// An illustration as the API shows it.
namespace platen::server {

/// The canonical IIIF URL of a part of the page, at the most as large as `room`.
std::string crop_url(const Call& call, const store::Page& page, const PageBox& box, Size room = {});
/// Where a person reads the page.
std::string reading_url(const store::Page& page, const iiif::Addresses& urls);

/// As lists have it.
Json item_json(const Call& call, const store::Snapshot& catalogue,
               const store::PlacedIllustration& found);
/// With all the rest.
Json record_json(const Call& call, const store::Snapshot& catalogue,
                 const store::PlacedIllustration& found);
/// With its revision as the ETag.
Response record_response(const Call& call, const std::string& id, int status = 200);

}  // namespace platen::server
