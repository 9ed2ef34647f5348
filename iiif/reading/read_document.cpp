#include <unordered_set>

#include "iiif/reading/selectors.hpp"
#include "iiif/reading/services.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

using namespace loose;

/// A choice stands for its default, or else its first item. A thumbnail has a null `annotation`.
void add_image(const Json& given, const Json& annotation, const Services& services,
               std::vector<RemoteImage>& images) {
  const std::string type = type_of(given);
  if (type == "choice" || type == "specificresource") {
    const std::size_t before = images.size();
    for (const char* key : {"default", "item", "items", "source", "full"}) {
      for (const Json* inner : each(at(given, key))) {
        if (images.size() == before) add_image(*inner, annotation, services, images);
      }
    }
    if (images.size() > before) read_selection(given, annotation, images.back());
    return;
  }
  const bool is_other_medium = type == "sound" || type == "video" || type == "text" ||
                               type == "textualbody" || type == "model";
  RemoteImage image{id_of(given), size_of(given), services.image_service_of(given),
                    services.guards_of(given)};
  if (image.id == "rdf:nil" || (!image.service && (image.id.empty() || is_other_medium))) return;
  if (image.service && image.guards.empty() && image.id.starts_with(image.service->base()))
    image.guards = image.service->guards;
  read_selection(given, annotation, image);
  images.push_back(std::move(image));
}

std::vector<RemoteImage> thumbnails_of(const Json& resource, const Services& services) {
  std::vector<RemoteImage> images;
  for (const Json* thumbnail : each(at(resource, "thumbnail")))
    add_image(*thumbnail, {}, services, images);
  return images;
}

bool is_painting(const Json& annotation) {
  const auto motivations = each(at(annotation, "motivation"));
  return motivations.empty() || std::ranges::any_of(motivations, [](const Json* word) {
           return to_lower(text(*word)).ends_with("painting");
         });
}

RemoteCanvas canvas_in(const Json& json, const Services& services) {
  RemoteCanvas canvas{id_of(json), best_text(at(json, "label")), size_of(json),
                      thumbnails_of(json, services)};
  const auto paint = [&](const Json& annotation, const char* body_key, const char* target_key) {
    for (const Json* body : each(at(annotation, body_key))) {
      const std::size_t before = canvas.images.size();
      add_image(*body, annotation, services, canvas.images);
      if (canvas.images.size() > before)
        read_placement(at(annotation, target_key), canvas.size, canvas.images.back());
    }
  };
  for (const Json* annotation : each(at(json, "images"))) paint(*annotation, "resource", "on");
  for (const Json* page : each(at(json, "items"))) {
    for (const Json* annotation : each(at(*page, "items"))) {
      if (is_painting(*annotation)) paint(*annotation, "body", "target");
    }
  }
  return canvas;
}

void add_canvases(const Json& json, const Services& services, RemoteDocument& manifest) {
  std::vector<const Json*> all = each(at(json, "items"));
  for (const Json* sequence : each(at(json, "sequences"))) {
    std::ranges::copy(each(at(*sequence, "canvases")), std::back_inserter(all));
    if (manifest.viewing_direction.empty())
      manifest.viewing_direction = text(at(*sequence, "viewingDirection"));
  }
  std::unordered_set<std::string> seen;
  for (const Json* canvas : all) {
    const std::string id = id_of(*canvas);
    if (canvas->is_object() && (id.empty() || seen.insert(id).second))
      manifest.canvases.push_back(canvas_in(*canvas, services));
  }
}

/// A collection inside it that lists its members need not be fetched.
void add_members(const Json& collection, std::vector<std::string>& members) {
  for (const char* key : {"members", "collections", "manifests", "items", "first", "next"}) {
    for (const Json* member : each(at(collection, key))) {
      const std::size_t before = members.size();
      if (type_of(*member) == "collection") add_members(*member, members);
      if (members.size() == before && !id_of(*member).empty()) members.push_back(id_of(*member));
    }
  }
}

int version_of(const Json& json) {
  for (const Json* context : each(at(json, "context"))) {
    if (contains(text(*context), "/presentation/3")) return 3;
    if (contains(text(*context), "/presentation/2")) return 2;
  }
  return json.contains("@type") || json.contains("sequences") ? 2 : 3;
}

void describe(const Json& json, RemoteDocument& document) {
  for (const Json* entry : each(at(json, "metadata"))) {
    std::string label = best_text(at(*entry, "label"));
    if (auto values = best_texts(at(*entry, "value")); !label.empty() && !values.empty())
      document.metadata.emplace_back(std::move(label), std::move(values));
  }
  const bool is_v2 = document.version == 2;
  if (const auto rights = each(at(json, is_v2 ? "license" : "rights")); !rights.empty())
    document.rights = id_of(*rights.front());
  for (const std::string& part :
       best_texts(is_v2 ? at(json, "attribution") : at(at(json, "requiredStatement"), "value")))
    document.attribution += (document.attribution.empty() ? "" : "; ") + part;
  document.viewing_direction = text(at(json, "viewingDirection"));
}

}  // namespace

RemoteDocument read_document(std::string bytes) {
  const Json json = parse(std::move(bytes));
  const std::string type = type_of(json);
  if (type != "manifest" && type != "collection" && !json.contains("sequences")) {
    fail(Fault::damaged_file, "it is not a IIIF manifest or collection{}",
         type.empty() ? "" : fmt::format(", but of the type \"{}\"", printable(type)));
  }
  const Services services(json);
  RemoteDocument document{.version = version_of(json),
                          .id = id_of(json),
                          .label = best_text(at(json, "label")),
                          .thumbnails = thumbnails_of(json, services),
                          .is_collection = type == "collection",
                          .json = json.dump(1)};
  describe(json, document);
  if (document.is_collection) {
    add_members(json, document.members);
  } else {
    add_canvases(json, services, document);
  }
  return document;
}

}  // namespace platen::iiif
