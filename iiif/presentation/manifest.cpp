#include "iiif/presentation/manifest.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace platen::iiif {
namespace {

using Json = nlohmann::ordered_json;

/// Viewers take a value for HTML, so one that could be is sent as HTML that shows its text.
std::string as_value(const std::string& text) {
  if (text.find_first_of("<&") == std::string::npos) return text;
  std::string html = "<span>";
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      html += fmt::format("&#{};", static_cast<int>(c));
    } else {
      html += c;
    }
  }
  return html + "</span>";
}

Json in_any_language(const std::string& text) {
  return {{"none", Json::array({text})}};
}

Json labelled(const std::string& label, const std::vector<std::string>& values) {
  Json shown = Json::array();
  for (const std::string& value : values) shown.push_back(as_value(value));
  return {{"label", in_any_language(label)}, {"value", {{"none", shown}}}};
}

/// `rights` may hold only these vocabularies, in their http form.
std::string rights_uri(std::string uri) {
  if (uri.starts_with("https:")) uri.erase(4, 1);
  const bool is_known = uri.starts_with("http://creativecommons.org/") ||
                        uri.starts_with("http://rightsstatements.org/");
  return is_known ? uri : "";
}

Json image_json(const Canvas& canvas, Size size) {
  return {
      {"id", fmt::format("{}/full/{},{}/0/default.jpg", canvas.service, size.width, size.height)},
      {"type", "Image"},
      {"format", "image/jpeg"},
      {"width", size.width},
      {"height", size.height}};
}

Json canvas_json(const Canvas& canvas) {
  Json service{{"id", canvas.service},
               {"type", "ImageService3"},
               {"profile", "level0"},
               {"width", canvas.size.width},
               {"height", canvas.size.height}};
  for (const Size size : canvas.sizes) {
    service["sizes"].push_back({{"width", size.width}, {"height", size.height}});
  }
  Json image = image_json(canvas, canvas.sizes.back());
  image["service"] = Json::array({service});
  const Json painting{{"id", canvas.id + "/image"},
                      {"type", "Annotation"},
                      {"motivation", "painting"},
                      {"body", image},
                      {"target", canvas.id}};
  const Json page{{"id", canvas.id + "/images"},
                  {"type", "AnnotationPage"},
                  {"items", Json::array({painting})}};
  return {{"id", canvas.id},
          {"type", "Canvas"},
          {"label", in_any_language(canvas.label)},
          {"width", canvas.size.width},
          {"height", canvas.size.height},
          {"thumbnail", Json::array({image_json(canvas, canvas.sizes.front())})},
          {"items", Json::array({page})}};
}

}  // namespace

std::string static_manifest_json(const Manifest& manifest) {
  Json json{{"@context", "http://iiif.io/api/presentation/3/context.json"},
            {"id", manifest.id},
            {"type", "Manifest"},
            {"label", in_any_language(manifest.label)}};
  for (const auto& [label, values] : manifest.metadata)
    json["metadata"].push_back(labelled(label, values));
  if (const std::string uri = rights_uri(manifest.rights); !uri.empty()) {
    json["rights"] = uri;
  } else if (!manifest.rights.empty()) {
    json["metadata"].push_back(labelled("Rights", {manifest.rights}));
  }
  if (!manifest.attribution.empty()) {
    json["requiredStatement"] = labelled("Attribution", {manifest.attribution});
  }
  if (!manifest.viewing_direction.empty()) json["viewingDirection"] = manifest.viewing_direction;
  json["behavior"] = Json::array({"paged"});
  json["items"] = Json::array();
  for (const Canvas& canvas : manifest.canvases) json["items"].push_back(canvas_json(canvas));
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace platen::iiif
