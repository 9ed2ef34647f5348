#include "services/books/thumbnails.hpp"

#include <fmt/format.h>

#include "iiif/image/tiling.hpp"
#include "iiif/presentation/documents.hpp"
#include "services/presentation/manifests.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::services {
namespace {

/// Where the open thumbnail is a small one, the usual one goes before it for those who may see it.
iiif::RemoteCanvas images_to_choose_from(iiif::Canvas page, const iiif::Addresses& urls,
                                         const iiif::Policy& policy) {
  iiif::RemoteCanvas published = iiif::images_offered_for(page, urls, policy);
  const Pixels open = page.restriction ? page.restriction->open_thumbnails : 0;
  if (open == 0 || open >= iiif::usual_thumbnail) return published;
  const auto closed = std::make_shared<iiif::Restriction>(*page.restriction);
  closed->open_thumbnails = 0;
  page.restriction = closed;
  iiif::RemoteCanvas both = iiif::images_offered_for(page, urls, policy);
  both.thumbnails.push_back(published.thumbnails.at(0));
  return both;
}

}  // namespace

ThumbnailSources thumbnail_sources(const Context& context, const Principal& principal,
                                   std::string_view book_id, const iiif::Addresses& urls) {
  const auto book =
      std::make_shared<const iiif::Manifest>(book_manifest(context, principal, book_id));
  const auto canvas_at = [book, urls, policy = context.image_policy()](std::size_t i) {
    Lane::checkpoint();
    return images_to_choose_from(book->canvases.at(i), urls, policy);
  };
  return {
      {.id = urls.manifest(book->book_id),
       .label = fmt::to_string(fmt::join(store::in_first_language(book->description.label), "; ")),
       .thumbnails = canvas_at(book->cover).thumbnails},
      book->canvases.size(),
      canvas_at};
}

}  // namespace platen::services
