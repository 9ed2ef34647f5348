#include "iiif/image/info.hpp"

#include <charconv>

#include <nlohmann/json.hpp>

#include "iiif/auth/services.hpp"
#include "iiif/image/tiling.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

using Json = nlohmann::ordered_json;

void add_limits(Json& object, const Policy& policy) {
  if (policy.max_width > 0) {
    object["maxWidth"] = policy.max_width;
    object["maxHeight"] = policy.max_height;
  }
  object["maxArea"] = policy.max_area;
}

void add_geometry(Json& info, Size image, const Policy& policy) {
  info["width"] = image.width;
  info["height"] = image.height;
  for (const Size size : listed_sizes(image, policy)) {
    info["sizes"].push_back({{"width", size.width}, {"height", size.height}});
  }
  info["tiles"].push_back({{"width", policy.tile_size},
                           {"height", policy.tile_size},
                           {"scaleFactors", scale_factors(image, policy)}});
}

Json info_v2(std::string_view id, Size image, const Policy& policy) {
  Json info{{"@context", "http://iiif.io/api/image/2/context.json"},
            {"@id", id},
            {"@type", "iiif:Image"},
            {"protocol", "http://iiif.io/api/image"}};
  add_geometry(info, image, policy);
  Json extras{{"formats", {"jpg", "png", "webp", "tif", "gif", "jp2", "pdf"}},
              {"qualities", {"default", "color", "gray", "bitonal"}},
              {"supports",
               {"canonicalLinkHeader", "mirroring", "profileLinkHeader", "regionSquare",
                "rotationArbitrary", "sizeAboveFull"}}};
  add_limits(extras, policy);
  info["profile"] = Json::array({profile_uri(Version::v2), extras});
  return info;
}

Json plain_info_v3(std::string_view id, std::string_view level, Size image, const Policy& policy) {
  Json info{{"@context", "http://iiif.io/api/image/3/context.json"},
            {"id", id},
            {"type", "ImageService3"},
            {"protocol", "http://iiif.io/api/image"},
            {"profile", level}};
  add_geometry(info, image, policy);
  return info;
}

Json info_v3(std::string_view id, Size image, bool has_colour, const Policy& policy) {
  Json info = plain_info_v3(id, "level2", image, policy);
  add_limits(info, policy);
  info["extraFormats"] = {"webp", "tif", "gif", "jp2", "pdf"};
  info["extraQualities"] =
      has_colour ? Json::array({"color", "gray", "bitonal"}) : Json::array({"gray", "bitonal"});
  info["extraFeatures"] = {"canonicalLinkHeader", "mirroring", "profileLinkHeader",
                           "rotationArbitrary", "sizeUpscaling"};
  return info;
}

/// How much an Accept header wants a type, and whether it names the type itself.
struct Preference {
  double weight = 0;
  bool named = false;
  auto operator<=>(const Preference&) const = default;
};

Preference preference_for(std::string_view type, std::string_view accept) {
  Preference by_wildcard;
  for (const std::string_view range : split(accept, ',')) {
    const auto parts = split(range, ';');
    double weight = 1;
    for (const std::string_view part : parts) {
      const std::string parameter = to_lower(trim(part));
      if (parameter.starts_with("q=")) {
        std::from_chars(parameter.data() + 2, parameter.data() + parameter.size(), weight);
      }
    }
    const std::string name = to_lower(trim(parts.front()));
    if (name == type) return {weight, weight > 0};
    if (name == "*/*" || name == "application/*") by_wildcard.weight = weight;
  }
  return by_wildcard;
}

}  // namespace

std::string info_json(Version version, std::string_view id, Size image, bool has_colour,
                      const Policy& policy, std::string_view auth_services) {
  Json info =
      version == Version::v2 ? info_v2(id, image, policy) : info_v3(id, image, has_colour, policy);
  if (auth_services.empty()) return info.dump();
  if (version == Version::v3) info["@context"] = Json::array({auth2_context, info["@context"]});
  info["service"] = Json::parse(auth_services);
  return info.dump();
}

std::string static_info_json(std::string_view id, Size image, const Policy& policy) {
  Json info = plain_info_v3(id, "level0", image, policy);
  if (!policy.allows(image)) {  // Then `max` means the largest of the sizes.
    const Size largest = listed_sizes(image, policy).back();
    info["maxWidth"] = largest.width;
    info["maxHeight"] = largest.height;
  }
  return info.dump();
}

std::string_view info_media_type(Version version, std::string_view accept) {
  constexpr std::string_view plain = "application/json";
  const Preference for_linked = preference_for("application/ld+json", accept);
  const Preference for_plain = preference_for(plain, accept);
  // 2.1 gives JSON-LD only to a client that names it; 3.0 to all who do not prefer plain JSON.
  if (version == Version::v2) {
    return for_linked.named && for_linked >= for_plain ? "application/ld+json" : plain;
  }
  return for_linked >= for_plain
             ? R"(application/ld+json;profile="http://iiif.io/api/image/3/context.json")"
             : plain;
}

std::string_view profile_uri(Version version) {
  return version == Version::v2 ? "http://iiif.io/api/image/2/level2.json"
                                : "http://iiif.io/api/image/3/level2.json";
}

}  // namespace platen::iiif
