#include "iiif/image/service_path.hpp"

#include <array>

#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

std::string decode(std::string_view segment, std::string_view parameter) {
  if (auto decoded = percent_decode(segment)) return std::move(*decoded);
  fail(Fault::bad_request,
       "The {} has a % without two hex digits after it: write a % itself as %25.", parameter);
}

std::string decode_identifier(std::string_view segment) {
  if (const auto illegal = segment.find_first_of("[]#\"<>\\"); illegal != std::string_view::npos) {
    const std::string_view character = segment.substr(illegal, 1);
    fail(Fault::bad_request, "The identifier holds a {}, which must be written as {}.", character,
         percent_encode(character));
  }
  return decode(segment, "identifier");
}

}  // namespace

ServicePath parse_service_path(Version version, std::string_view path) {
  using Kind = ServicePath::Kind;
  const auto segments = split(path, '/');
  std::string id = decode_identifier(segments[0]);
  const bool asks_for_info = percent_decode(segments.back()) == "info.json";

  if (segments.size() == 1 || (segments.size() == 2 && segments[1].empty()))
    return {id, Kind::base};
  if (segments.size() == 2 && asks_for_info) return {id, Kind::info};
  if (segments.size() > 5 || asks_for_info) {
    fail(Fault::not_found, "There is no such image. A slash in an identifier is written as %2F.");
  }
  if (segments.size() < 5) return {id, Kind::incomplete};
  return {std::move(id), Kind::image,
          parse_image_request(version, decode(segments[1], "region"), decode(segments[2], "size"),
                              decode(segments[3], "rotation"), decode(segments[4], "quality"))};
}

}  // namespace platen::iiif
