#include "iiif/reading/services.hpp"

#include <algorithm>

#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

using namespace loose;

/// All that may tell what kind of service it is, in lower case.
std::string marks_of(const Json& service) {
  std::string marks = type_of(service);
  for (const char* key : {"context", "profile", "protocol", "dcterms:conformsTo"}) {
    for (const Json* mark : each(at(service, key))) marks += ' ' + to_lower(text(*mark));
  }
  return marks;
}

/// 0 if it is no image service.
int image_version_of(std::string_view marks) {
  for (const int version : {3, 2, 1}) {
    const std::string number = std::to_string(version);
    if (contains(marks, "imageservice" + number) || contains(marks, "/api/image/" + number))
      return version;
  }
  if (contains(marks, "/iiif/image-api")) return 1;
  return contains(marks, "iiif.io/api/image") || contains(marks, " level") ? 2 : 0;
}

void add_limits(const Json& json, RemoteService& service) {
  if (const Pixels width = number(at(json, "maxWidth")); width > 0)
    service.largest = {width, width};
  if (const Pixels height = number(at(json, "maxHeight")); height > 0)
    service.largest.height = height;
  if (const Pixels area = number(at(json, "maxArea")); area > 0) service.largest_area = area;
  for (const char* key : {"supports", "extraFeatures"}) {
    for (const Json* feature : each(at(json, key))) service.features.push_back(text(*feature));
  }
}

void describe(const Json& json, RemoteService& service) {
  const std::string marks = marks_of(json);
  if (const int version = image_version_of(marks); version > 0) service.version = version;
  if (const std::size_t at = marks.rfind("level");
      at != std::string::npos && is_digit(marks[at + 5]))
    service.level = marks[at + 5] - '0';
  if (size_of(json).area() > 0) service.size = size_of(json);
  if (!at(json, "sizes").is_null()) service.sizes.clear();
  for (const Json* size : each(at(json, "sizes"))) {
    if (size_of(*size).area() > 0) service.sizes.push_back(size_of(*size));
  }
  for (const Json* tiles : each(at(json, "tiles"))) {
    const Size tile = size_of(*tiles);
    for (const Json* factor : each(at(*tiles, "scaleFactors"))) {
      if (number(*factor) <= service.coarsest_factor) continue;
      service.coarsest_factor = number(*factor);
      service.tile = {tile.width, tile.height == 0 ? tile.width : tile.height};
    }
  }
  add_limits(json, service);
  for (const Json* profile : each(at(json, "profile"))) add_limits(*profile, service);
}

}  // namespace

void Services::note(const Json& value, bool is_service) {
  if (value.is_array()) {
    for (const Json& item : value) note(item, is_service);
  }
  if (!value.is_object()) return;
  if (is_service) {
    const Json*& known = definitions_[id_of(value)];
    if (!known || known->size() < value.size()) known = &value;
  }
  for (const auto& [key, inner] : value.items()) note(inner, key == "service" || key == "services");
}

const Json& Services::definition_of(const Json& service) const {
  const auto found = definitions_.find(id_of(service));
  return found == definitions_.end() ? service : *found->second;
}

std::optional<RemoteService> Services::image_service_of(const Json& resource) const {
  const Json* unmarked = nullptr;
  const Json* chosen = nullptr;
  for (const Json* given : each(at(resource, "service"))) {
    const Json& json = definition_of(*given);
    if (id_of(json).empty()) continue;
    if (!chosen && image_version_of(marks_of(json)) > 0) chosen = &json;
    if (!unmarked && trim(marks_of(json)).empty() && json.is_object()) unmarked = &json;
  }
  // One that does not say what it is, is on an image most likely an image service.
  if (!chosen) chosen = unmarked;
  if (!chosen) return std::nullopt;
  RemoteService service{.id = id_of(*chosen), .guards = guards_of(*chosen)};
  describe(*chosen, service);
  return service;
}

void Services::add_guards(const Json& resource, int depth, Guards& guards) const {
  for (const Json* given : each(at(resource, "service"))) {
    const Json& json = definition_of(*given);
    const std::string marks = marks_of(json);
    const bool is_auth = contains(marks, "/api/auth/") || marks.starts_with("auth");
    if (!is_auth || contains(marks, "logout") || std::ranges::count(guards, id_of(json)) > 0)
      continue;
    guards.push_back(id_of(json));
    // In Authorization Flow 2.0: probe, access and token service.
    if (depth < 2) add_guards(json, depth + 1, guards);
  }
}

Guards Services::guards_of(const Json& resource) const {
  Guards guards;
  add_guards(resource, 0, guards);
  return guards;
}

void read_info(std::string bytes, RemoteService& service) {
  const Json info = parse(std::move(bytes));
  describe(info, service);
  if (service.guards.empty()) service.guards = Services(info).guards_of(info);
}

}  // namespace platen::iiif
