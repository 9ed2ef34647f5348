#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "iiif/reading/remote.hpp"

namespace platen::iiif {

/// A size that is empty is not asked for.
struct ThumbnailWish {
  Size size;
  Size least;
  Size most;
  bool is_square = false;
  Guards tokens;  ///< The services for which the caller has one.
  /// Completes a service from its info.json. Without it, none is read.
  std::function<void(RemoteService&)> read_info;
};

struct Thumbnail {
  std::string url;
  Size size;  ///< Empty if unknown.

  bool operator==(const Thumbnail&) const = default;
};

struct ThumbnailChoice {
  std::optional<Thumbnail> best;
  bool has_guards = false;
  bool is_better_available = false;  ///< To a caller with other tokens.
};

/// The quickest that is acceptable, among the canvas's thumbnails and then its images.
ThumbnailChoice choose_thumbnail(RemoteCanvas canvas, const ThumbnailWish& wish);

/// For the document itself, and for each of its canvases.
std::string thumbnails_json(const RemoteDocument& document, const ThumbnailWish& wish);
/// The same with `count` canvases in place of the document's own, which are made one at a time.
std::string thumbnails_json(const RemoteDocument& document, std::size_t count,
                            const std::function<RemoteCanvas(std::size_t)>& canvas_at,
                            const ThumbnailWish& wish);

/// "200x300", or "200" for a square. Throws Fault::bad_request, with `name` in the sentence.
Size parse_box(std::string_view text, std::string_view name);

}  // namespace platen::iiif
