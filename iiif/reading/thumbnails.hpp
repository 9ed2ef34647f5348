#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "iiif/reading/remote.hpp"

namespace platen::iiif {

/// What a caller wants of a thumbnail. An empty size sets no condition.
struct ThumbnailWish {
  Size size;
  Size least;
  Size most;
  bool is_square = false;
  Guards tokens;  ///< The services for which the caller has a token.
  /// Completes a service from its info.json. If this is not set, no info.json is read.
  std::function<void(RemoteService&)> read_info;
};

struct Thumbnail {
  std::string url;
  Size size;  ///< Empty if unknown.

  bool operator==(const Thumbnail&) const = default;
};

/// The thumbnail chosen for a canvas, and whether access control has affected the choice.
struct ThumbnailChoice {
  std::optional<Thumbnail> best;
  bool has_guards = false;
  bool is_better_available = false;  ///< A caller with other tokens would get a better thumbnail.
};

/// Chooses the acceptable thumbnail that is quickest to get, among the canvas's thumbnails and then
/// its images.
ThumbnailChoice choose_thumbnail(RemoteCanvas canvas, const ThumbnailWish& wish);

/// Chooses a thumbnail for the document itself and for each of its canvases, and lists them as
/// JSON.
std::string thumbnails_json(const RemoteDocument& document, const ThumbnailWish& wish);
/// Lists thumbnails for `count` canvases that `canvas_at` makes one at a time, in place of the
/// document's own canvases.
std::string thumbnails_json(const RemoteDocument& document, std::size_t count,
                            const std::function<RemoteCanvas(std::size_t)>& canvas_at,
                            const ThumbnailWish& wish);

/// Parses "200x300", or "200" for a square. Throws Fault::bad_request, with `name` in the message.
Size parse_box(std::string_view text, std::string_view name);

}  // namespace platen::iiif
