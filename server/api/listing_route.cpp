#include "server/api/book_routes.hpp"
#include "server/api/json.hpp"
#include "services/access/book_restrictions.hpp"
#include "store/library/listing.hpp"
#include "support/text/percent.hpp"

namespace platen::server {

Response list_images(const Call& call) {
  const Request& request = *call.request;
  const std::string& base = call.urls.base;
  const std::string folder = request.parameter("folder").value_or("");
  const std::int64_t limit = limit_of(request);
  const store::Listing listing = store::list_images(
      *call.holdings->context.library, folder, request.parameter("after").value_or(""), limit,
      [&](const std::string& path) { return call.context->restrictions->is_left_out({path}); });

  Json json{{"folders", Json::array()}, {"images", Json::array()}, {"next", nullptr}};
  const bool wants_folders = request.parameter("folders") != "false";
  if (wants_folders) {
    for (const std::string& path : store::list_folders(*call.holdings->context.library, folder))
      json["folders"].push_back({{"id", percent_encode(path)}, {"path", path}});
  }
  for (const std::string& path : listing.images) {
    const std::string id = percent_encode(path);
    json["images"].push_back(
        {{"id", id}, {"path", path}, {"service", fmt::format("{}/iiif/3/{}", base, id)}});
  }
  if (listing.has_more) {
    json["next"] = fmt::format("{}/api/images?folder={}&limit={}&after={}{}", base,
                               percent_encode(folder), limit, percent_encode(listing.images.back()),
                               wants_folders ? "" : "&folders=false");
  }
  // A name need not be UTF-8. Its `path` then shows a replacement character; its `id` is exact.
  return json_response(json);
}

}  // namespace platen::server
