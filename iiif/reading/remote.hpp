#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/geometry.hpp"

// Documents of other IIIF servers, in whichever version. A field that a document lacks is empty, or
// 0.
namespace platen::iiif {

/// The ids of the login services that guard a resource, and of their token services. A token for
/// any one of these services opens the resource.
using Guards = std::vector<std::string>;

/// An Image API service on another server, as a manifest or its info.json describes it.
struct RemoteService {
  std::string id;  ///< As written.
  int version = 2;
  int level = 0;
  std::vector<std::string> features;  ///< What it supports beyond its compliance level.
  Size size;
  std::vector<Size> sizes;
  Size tile;
  Pixels coarsest_factor = 0;
  Size largest;  ///< The largest width and height that the service gives.
  Pixels largest_area = 0;
  Guards guards;

  /// The service's id, with a slash at its end.
  [[nodiscard]] std::string base() const { return id.ends_with('/') ? id : id + '/'; }
  [[nodiscard]] std::string url(std::string_view region, std::string_view spelled_size) const;
  /// The size parameter for `wanted`, in a form that the service's version and level accept.
  [[nodiscard]] std::string spelled(Size wanted) const;
  [[nodiscard]] bool can_scale() const;
  /// The largest size of this shape that the service gives, and no larger than `room` unless `room`
  /// is empty.
  [[nodiscard]] Size fitted(Size shape, Size room) const;
};

/// The part of an image that a canvas shows, and which way up, as parameters of the Image API.
struct Selection {
  enum class Source {
    none,
    selector,  ///< An ImageApiSelector.
    fragment,  ///< An xywh fragment, in the pixels of the image's id and not of its service.
    id         ///< The image's id is itself a request to its service for this part.
  };

  Source source = Source::none;
  std::string region = "full";
  std::string size;  ///< Empty for the largest.
  std::string rotation = "0";
  std::string quality = "default";
  std::string format = "jpg";

  [[nodiscard]] bool is_for_service() const {
    return source == Source::selector || source == Source::id;
  }
};

/// Where an image lies, in fractions of its canvas's width and height.
struct Placement {
  double x = 0;
  double y = 0;
  double width = 1;
  double height = 1;

  bool operator==(const Placement&) const = default;
};

/// An image on another server's canvas, or a thumbnail, with its service if it has one.
struct RemoteImage {
  std::string id;
  Size size;
  std::optional<RemoteService> service;
  Guards guards;
  Selection selection;
  Placement placement;
  /// What the manifest asks for that Platen cannot follow, such as "a selector of the type
  /// SvgSelector".
  std::string unsupported;

  /// Whether the image's id asks its service for less than the whole image at full size.
  [[nodiscard]] bool is_derivative() const;
  /// The URL from which to fetch the image. If it has a service, the URL asks for the selection at
  /// `spelled_size`, or else at the selection's own size or the largest.
  [[nodiscard]] std::string url(std::string_view spelled_size = "") const;
};

struct RemoteCanvas {
  std::string id;
  std::string label;
  Size size;
  std::vector<RemoteImage> thumbnails;
  std::vector<RemoteImage> images;  ///< The primary one first.
};

/// A manifest or a collection from another server.
struct RemoteDocument {
  int version = 0;
  std::string id;
  std::string label;
  std::vector<RemoteImage> thumbnails;
  std::vector<RemoteCanvas> canvases;
  bool is_collection = false;
  std::vector<std::string> members;  ///< Of a collection: manifests, collections and further pages.
  std::vector<std::pair<std::string, std::vector<std::string>>> metadata;  ///< Values may be HTML.
  std::string rights;
  std::string attribution;
  std::string viewing_direction;
  /// The whole document, written back in UTF-8 with its keys in their own order.
  std::string json;
};

/// The values of the first entry of the metadata that has one of these labels, in any letter case.
std::vector<std::string> metadata_of(const RemoteDocument& document,
                                     std::initializer_list<std::string_view> labels);

// Both functions throw Fault::damaged_file if the bytes are not such a document.
RemoteDocument read_document(std::string bytes);
/// Adds what an info.json says to what a manifest has said of the service.
void read_info(std::string bytes, RemoteService& service);

}  // namespace platen::iiif
