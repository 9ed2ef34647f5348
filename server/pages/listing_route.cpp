#include "server/pages/listing_route.hpp"

#include <nlohmann/json.hpp>

#include "store/library/listing.hpp"
#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using Json = nlohmann::ordered_json;

std::int64_t limit_of(const Request& request) {
  constexpr std::int64_t most = 1000;
  const auto limit = parse_integer(request.parameter("limit").value_or("100"));
  if (!limit || *limit < 1 || *limit > most) {
    fail(Fault::bad_request, "The parameter limit must be a whole number from 1 to {}.", most);
  }
  return *limit;
}

}  // namespace

Response list_images_response(const store::LibraryFolder& library, const Request& request,
                              std::string_view base) {
  const std::string folder = request.parameter("folder").value_or("");
  const std::int64_t limit = limit_of(request);
  const store::Listing listing =
      store::list_images(library, folder, request.parameter("after").value_or(""), limit);

  Json json{{"folders", Json::array()}, {"images", Json::array()}, {"next", nullptr}};
  for (const std::string& path : listing.folders) {
    json["folders"].push_back({{"id", percent_encode(path)}, {"path", path}});
  }
  for (const std::string& path : listing.images) {
    const std::string id = percent_encode(path);
    json["images"].push_back(
        {{"id", id}, {"path", path}, {"service", fmt::format("{}/iiif/3/{}", base, id)}});
  }
  if (listing.has_more) {
    json["next"] =
        fmt::format("{}/api/images?folder={}&limit={}&after={}", base, percent_encode(folder),
                    limit, percent_encode(listing.images.back()));
  }
  // A name need not be UTF-8. Its `path` then shows a replacement character; its `id` is exact.
  Response response = Response::of(200, "application/json",
                                   json.dump(-1, ' ', false, Json::error_handler_t::replace));
  response.add("Cache-Control", "no-cache");
  return response;
}

}  // namespace platen::server
