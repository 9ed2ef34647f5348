#include "iiif/reading/thumbnails.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "iiif/or_null.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

using Json = nlohmann::ordered_json;

constexpr Size usual_size{200, 200};
constexpr Pixels largest_thumbnail = 600;

bool opens(const Guards& tokens, const Guards& guards) {
  return guards.empty() || std::ranges::find_first_of(guards, tokens) != guards.end();
}

class Chooser {
 public:
  Chooser(const ThumbnailWish& wish, Size canvas, bool has_every_token)
      : wish_(&wish), canvas_(canvas), has_every_token_(has_every_token) {
    for (const Size given : {wish.least, wish.most, wish.size}) {
      if (given.area() > 0) wanted_ = given;
    }
  }

  /// The images get what their info.json says, if that has to be read.
  std::optional<Thumbnail> choose(RemoteCanvas& canvas) const {
    const bool asks_no_size =
        wish_->size.area() + wish_->least.area() + wish_->most.area() == 0 && !wish_->is_square;
    std::optional<Thumbnail> last_resort;
    for (auto* images : {&canvas.thumbnails, &canvas.images}) {
      for (RemoteImage& image : *images) {
        if (asks_no_size && images == &canvas.thumbnails && !image.id.empty() &&
            may_use(image.guards))
          return Thumbnail{image.id, image.size};
        if (auto found = from(image)) return found;
        if (const auto tile = top_tile(image); !last_resort && !wish_->is_square)
          last_resort = tile;
      }
    }
    // A plain image of unknown size may be anything, so it only does where anything will.
    if (!last_resort && asks_no_size && !canvas.images.empty() && may_use(canvas.images[0].guards))
      return Thumbnail{canvas.images[0].id, canvas.images[0].size};
    return last_resort;
  }

 private:
  [[nodiscard]] bool may_use(const Guards& guards) const {
    return has_every_token_ || opens(wish_->tokens, guards);
  }

  [[nodiscard]] const RemoteService* service_of(const RemoteImage& image) const {
    return image.service && may_use(image.service->guards) ? &*image.service : nullptr;
  }

  [[nodiscard]] bool is_in_range(Size size) const {
    return size.area() > 0 && wish_->least.fits_in(size) &&
           (wish_->most.area() == 0 || size.fits_in(wish_->most));
  }

  [[nodiscard]] bool is_acceptable(Size size) const {
    return is_in_range(size) && (!wish_->is_square || size.width == size.height);
  }

  std::optional<Thumbnail> from(RemoteImage& image) const {
    if (wish_->read_info && image.service && image.service->sizes.empty() && service_of(image)) {
      // The image's own size will do only if it is the size of a thumbnail.
      if (auto found = ready_made(image); found && !is_oversized(found->size)) return found;
      wish_->read_info(*image.service);
    }
    auto listed = ready_made(image);
    if (listed && (listed->url != image.id || !is_oversized(listed->size))) return listed;
    if (auto made = built(image)) return made;
    const auto tile = top_tile(image);
    return tile && is_acceptable(tile->size) ? tile : listed;
  }

  /// Without a maximum, the whole scan would pass for a thumbnail.
  [[nodiscard]] bool is_oversized(Size size) const {
    return wish_->most.area() == 0 && !size.fits_in({4 * wanted_.width, 4 * wanted_.height});
  }

  [[nodiscard]] std::optional<Thumbnail> ready_made(const RemoteImage& image) const {
    std::vector<Thumbnail> all;
    if (!image.id.empty() && may_use(image.guards)) all.push_back({image.id, image.size});
    if (const RemoteService* service = service_of(image)) {
      for (const Size size : service->sizes)
        all.push_back({service->url("full", fmt::format("{},{}", size.width, size.height)), size});
    }
    std::erase_if(all, [&](const Thumbnail& each) { return !is_acceptable(each.size); });
    if (all.empty()) return std::nullopt;
    return std::ranges::min(all, {}, [&](const Thumbnail& each) {
      const Pixels across = std::abs(each.size.width - wanted_.width);
      const Pixels down = std::abs(each.size.height - wanted_.height);
      return std::pair{across * down, across + down};
    });
  }

  /// Empty if unknown. An image that is much smaller than its canvas is a thumbnail of the whole.
  [[nodiscard]] Size whole_size(const RemoteImage& image, const RemoteService& service) const {
    if (service.size.area() > 0) return service.size;
    const bool is_whole = !image.is_derivative() && 2 * image.size.width > canvas_.width &&
                          (canvas_.area() > 0 || image.size.longer_side() > largest_thumbnail);
    return is_whole && image.size.area() > 0 ? image.size : canvas_;
  }

  [[nodiscard]] std::optional<Thumbnail> built(const RemoteImage& image) const {
    const RemoteService* service = service_of(image);
    if (!service || !service->can_scale()) return std::nullopt;
    Size shape = whole_size(image, *service);
    std::string region = "full";
    if (wish_->is_square) {
      const Pixels side = std::min(shape.width, shape.height);
      if ((service->version == 3 && service->level > 0) ||
          std::ranges::count(service->features, "regionSquare") > 0) {
        region = "square";
      } else if (side > 0 && service->level > 0) {
        region = fmt::format("{},{},{},{}", (shape.width - side) / 2, (shape.height - side) / 2,
                             side, side);
      } else {
        return std::nullopt;
      }
      shape = side > 0 ? Size{side, side} : Size{wanted_.width, wanted_.width};
    }
    if (shape.area() == 0) {
      const std::string box = fmt::format("!{},{}", wanted_.width, wanted_.height);
      return Thumbnail{
          service->url(region, service->level >= 2 ? box : fmt::format("{},", wanted_.width))};
    }
    Size size = service->fitted(shape, wanted_);
    for (const Size room : {Size{wish_->least.width, 0}, Size{0, wish_->least.height}}) {
      if (!room.fits_in(size)) size = service->fitted(shape, room);
    }
    if (wish_->most.area() > 0 && !size.fits_in(wish_->most))
      size = service->fitted(shape, wish_->most);
    if (!is_in_range(size)) return std::nullopt;
    return Thumbnail{service->url(region, service->spelled(size)), size};
  }

  /// If the coarsest level is one tile.
  [[nodiscard]] std::optional<Thumbnail> top_tile(const RemoteImage& image) const {
    const RemoteService* service = service_of(image);
    if (!service || service->can_scale() || service->coarsest_factor == 0) return std::nullopt;
    const Size size = whole_size(image, *service).reduced(service->coarsest_factor);
    if (size.area() == 0 || !size.fits_in(service->tile)) return std::nullopt;
    return Thumbnail{service->url("full", service->spelled(size)), size};
  }

  const ThumbnailWish* wish_;
  Size canvas_;
  bool has_every_token_;
  Size wanted_ = usual_size;
};

Json choice_json(const RemoteCanvas& canvas, const ThumbnailWish& wish) {
  const ThumbnailChoice choice = choose_thumbnail(canvas, wish);
  const Thumbnail best = choice.best.value_or(Thumbnail{});
  Json json{{"id", or_null(canvas.id)},
            {"label", or_null(canvas.label)},
            {"url", or_null(best.url)},
            {"width", or_null(best.size.width)},
            {"height", or_null(best.size.height)}};
  if (!choice.has_guards) return json;
  Json images = Json::array();
  for (const RemoteImage& image : canvas.images) {
    images.push_back(
        {{"id", image.id},
         {"hasImageService", image.service.has_value()},
         {"canUseImageService", image.service && opens(wish.tokens, image.service->guards)}});
  }
  json["authInfo"] = {{"betterThumbnailAvailable", choice.is_better_available},
                      {"images", std::move(images)}};
  return json;
}

}  // namespace

ThumbnailChoice choose_thumbnail(RemoteCanvas canvas, const ThumbnailWish& wish) {
  ThumbnailChoice choice{Chooser(wish, canvas.size, false).choose(canvas)};
  for (const auto* images : {&canvas.thumbnails, &canvas.images}) {
    choice.has_guards |= std::ranges::any_of(*images, [](const RemoteImage& image) {
      return !image.guards.empty() || (image.service && !image.service->guards.empty());
    });
  }
  if (!choice.has_guards) return choice;
  ThumbnailWish offline = wish;
  offline.read_info = nullptr;
  choice.is_better_available = Chooser(offline, canvas.size, true).choose(canvas) != choice.best;
  return choice;
}

std::string thumbnails_json(const RemoteDocument& document, const ThumbnailWish& wish) {
  return thumbnails_json(
      document, document.canvases.size(), [&](std::size_t i) { return document.canvases[i]; },
      wish);
}

std::string thumbnails_json(const RemoteDocument& document, std::size_t count,
                            const std::function<RemoteCanvas(std::size_t)>& canvas_at,
                            const ThumbnailWish& wish) {
  const auto text_of = [](const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  Json own = choice_json({document.id, document.label, {}, document.thumbnails}, wish);
  std::string canvases;
  for (std::size_t i = 0; i < count; ++i) {
    const Json choice = choice_json(canvas_at(i), wish);
    // Without one of its own, a manifest has that of its first canvas.
    for (const char* key : {"width", "height", "url"}) {
      if (i == 0 && own["url"].is_null()) own[key] = choice[key];
    }
    canvases.append(i == 0 ? "" : ",").append(text_of(choice));
  }
  own["canvases"] = Json::array();
  std::string json = text_of(own);
  json.insert(json.rfind(']'), canvases);
  return json;
}

Size parse_box(std::string_view text, std::string_view name) {
  if (text.empty()) return {};
  const std::string lower = to_lower(text);
  const auto sides = split(lower, 'x');
  const Size box{parse_integer(sides.front()).value_or(0), parse_integer(sides.back()).value_or(0)};
  if (sides.size() > 2 || !Size{1, 1}.fits_in(box) || box.longer_side() > 1'000'000)
    fail(Fault::bad_request, "{} must be a width and a height, such as 200x300.", name);
  return box;
}

}  // namespace platen::iiif
