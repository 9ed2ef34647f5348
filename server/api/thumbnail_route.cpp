#include "server/api/thumbnail_route.hpp"

#include "iiif/auth/services.hpp"
#include "iiif/reading/thumbnails.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "services/books/thumbnails.hpp"
#include "services/presentation/manifests.hpp"

namespace platen::server {
namespace {

/// All that the reply depends on, beside the book's records.
std::string cache_key(const Call& call, const iiif::ThumbnailWish& wish) {
  std::string key =
      fmt::format("thumbnails {} {} {}", call.urls.base, wish.is_square, wish.tokens.size());
  for (const Size size : {wish.size, wish.least, wish.most})
    key += fmt::format(" {}x{}", size.width, size.height);
  if (const auto& closed = call.restriction)
    key += fmt::format(" {} {}", word_for(closed->access), closed->open_thumbnails);
  return key;
}

Schema thumbnail_schema() {
  const Schema text = Schema{"string"}.or_null();
  const Schema pixels = Schema{"integer"}.or_null();
  const Schema image{
      .type = "object",
      .name = "ThumbnailSource",
      .properties = {{"id", {"string"}, "The image's address", true},
                     {"hasImageService", {"boolean"}, "Whether it has a IIIF service", true},
                     {"canUseImageService", {"boolean"}, "Whether the caller may use it", true}}};
  const Schema access{
      .type = "object",
      .name = "ThumbnailAccess",
      .properties = {{"betterThumbnailAvailable", {"boolean"}, "To a reader who is let in", true},
                     {"images", Schema::array_of(image), "Those of the canvas", true}}};
  return {.type = "object",
          .name = "Thumbnail",
          .properties = {{"id", text, "That of the manifest or canvas", true},
                         {"label", text, "Its label", true},
                         {"url", text, "The thumbnail; null if no image will do", true},
                         {"width", pixels, "Of the thumbnail", true},
                         {"height", pixels, "Of the thumbnail", true},
                         {"authInfo", access, "Only for a restricted book"}}};
}

}  // namespace

void describe(Inputs& in, ThumbnailQuery& query) {
  in.parameter("size", query.size, "The size to come nearest to, such as 200x300");
  in.parameter("min", query.least, "The least size");
  in.parameter("max", query.most, "The largest size");
  in.toggle("square", query.is_square, "Whether to ask for a square part of each page");
}

Response list_thumbnails(const Call& call, const ThumbnailQuery& query) {
  iiif::ThumbnailWish wish{iiif::parse_box(query.size, "The parameter size"),
                           iiif::parse_box(query.least, "The parameter min"),
                           iiif::parse_box(query.most, "The parameter max"), query.is_square};
  if (call.restriction && call.would_be_admitted(call.restriction))
    wish.tokens = {iiif::access_service_url(call.urls.base, 1, call.restriction->access)};
  const std::string& id = call.ids.at(0);
  const auto choose = [&] {
    const auto book = services::thumbnail_sources(*call.context, call.principal, id, call.urls);
    return iiif::thumbnails_json(book.manifest, book.canvas_count, book.canvas_at, wish);
  };
  return call.dependencies->documents
      ->get(services::book_revision(*call.context, call.principal, id), cache_key(call, wish),
            choose)
      ->respond(*call.request, json_type);
}

void declare_thumbnails(Operation& operation) {
  Schema book = thumbnail_schema();
  book.name = "BookThumbnails";
  book.properties.push_back(
      {"canvases", Schema::array_of(thumbnail_schema()), "One for each canvas", true});
  operation.replies.push_back({200, "The book's thumbnail, and its pages'", {{json_type, book}}});
  operation.may_be_unchanged();
}

}  // namespace platen::server
