#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/geometry.hpp"

// Documents of other servers, in whichever version. What one lacks is empty, or 0.
namespace platen::iiif {

/// The ids of the login services that guard something, and of their token services. A token for any
/// one of them opens it.
using Guards = std::vector<std::string>;

struct RemoteService {
  std::string id;  ///< As written.
  int version = 2;
  int level = 0;
  std::vector<std::string> features;  ///< Beyond its level.
  Size size;
  std::vector<Size> sizes;
  Size tile;
  Pixels coarsest_factor = 0;
  Size largest;  ///< That it gives.
  Pixels largest_area = 0;
  Guards guards;

  /// With a slash at its end.
  [[nodiscard]] std::string base() const { return id.ends_with('/') ? id : id + '/'; }
  [[nodiscard]] std::string url(std::string_view region, std::string_view spelled_size) const;
  /// A width and a height, as its version and level take them.
  [[nodiscard]] std::string spelled(Size wanted) const;
  [[nodiscard]] bool can_scale() const;
  /// The largest of this shape that it gives, and no larger than `room` unless that is empty.
  [[nodiscard]] Size fitted(Size shape, Size room) const;
};

struct RemoteImage {
  std::string id;
  Size size;
  std::optional<RemoteService> service;
  Guards guards;

  /// Whether its id asks its service for less than the whole.
  [[nodiscard]] bool is_derivative() const;
  /// By its service if it has one: at `size`, or else whole.
  [[nodiscard]] std::string url(std::string_view spelled_size = "") const;
};

struct RemoteCanvas {
  std::string id;
  std::string label;
  Size size;
  std::vector<RemoteImage> thumbnails;
  std::vector<RemoteImage> images;  ///< The primary one first.
};

/// A manifest or a collection.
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
  std::string json;  ///< All of it, written back in UTF-8 and in its own order.
};

/// The values of the first entry of the metadata that has one of these labels, in any letter case.
std::vector<std::string> metadata_of(const RemoteDocument& document,
                                     std::initializer_list<std::string_view> labels);

// Both throw Fault::bad_master.
RemoteDocument read_document(std::string bytes);
/// Completes what a manifest has said of the service.
void read_info(std::string bytes, RemoteService& service);

}  // namespace platen::iiif
