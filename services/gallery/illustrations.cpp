#include "services/gallery/illustrations.hpp"

#include <cmath>

#include "store/books/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/search/gallery.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

constexpr Size thumbnail_room{560, 560};

template <class Item>
std::vector<std::string> books_of(const std::vector<Item>& items) {
  std::vector<std::string> ids;
  ids.reserve(items.size());
  for (const Item& item : items) ids.push_back(item.found.page.book_id);
  return ids;
}

}  // namespace

GalleryItem gallery_item_of(const Context& context, const store::Snapshot& catalogue,
                            store::PlacedIllustration found) {
  GalleryItem item{std::move(found)};
  const auto& [page, record] = item.found;
  if (auto book = store::find_book(catalogue, page.book_id))
    item.book = std::move(book->source.description);
  item.image = crop_of(context, page, record.shown.box);
  item.thumbnail = crop_of(context, page, record.shown.box, thumbnail_room);
  return item;
}

IllustrationDetails illustration_details_of(const Context& context,
                                            const store::Snapshot& catalogue,
                                            store::PlacedIllustration found) {
  const Size scan = found.page.leaf.scan.size;
  const Rect box = found.illustration.shown.box.on(scan);
  const store::Side side = store::side_at(found.page, box);
  return {gallery_item_of(context, catalogue, std::move(found)), side.id(),
          side.part_of(box, scan)};
}

GalleryListing list_gallery(const Context& context, const Principal& principal,
                            const GalleryRequest& request) {
  store::GalleryFilter filter{.is_verified = request.is_verified,
                              .type = to_lower(trim(request.type)),
                              .least_quality = request.least_quality,
                              .words = request.words};
  if (!request.book_id.empty())
    filter.book_id = permitted_book(context, principal, Action::describe, request.book_id).id;
  GalleryListing listing;
  list_permitted(context, principal, [&](const store::HiddenBooks& hidden) {
    filter.hidden = hidden;
    context.read([&](const store::Snapshot& now) {
      store::GalleryPage page =
          store::gallery_page(now, filter, request.after.value_or(""), request.limit);
      listing = {{}, page.total};
      if (!page.next.empty()) listing.next = page.next;
      for (store::PlacedIllustration& found : page.items)
        listing.items.push_back(gallery_item_of(context, now, std::move(found)));
    });
    return books_of(listing.items);
  });
  return listing;
}

std::vector<TypeCount> list_illustration_types(const Context& context, const Principal& principal) {
  std::vector<TypeCount> types;
  list_permitted(context, principal, [&](const store::HiddenBooks& hidden) {
    types.clear();
    for (const auto& [type, count] : context.read(
             [&](const store::Snapshot& now) { return store::gallery_types(now, hidden); }))
      types.push_back({type, count});
    return std::vector<std::string>{};
  });
  return types;
}

std::vector<SimilarItem> list_similar(const Context& context, const Principal& principal,
                                      std::string_view illustration_id, std::int64_t limit) {
  const store::Illustration model =
      permitted_illustration(context, principal, Action::read, illustration_id).illustration;
  std::vector<SimilarItem> items;
  list_permitted(context, principal, [&](const store::HiddenBooks& hidden) {
    items.clear();
    context.read([&](const store::Snapshot& now) {
      for (auto& [found, similarity] : store::illustrations_like(now, model, hidden, limit))
        items.push_back({gallery_item_of(context, now, std::move(found)),
                         std::round(similarity * 1000) / 1000});
    });
    return books_of(items);
  });
  return items;
}

std::vector<IllustrationDetails> list_page_illustrations(const Context& context,
                                                         const Principal& principal,
                                                         std::string_view page_id) {
  const store::Page page = permitted_page(context, principal, Action::read, page_id);
  std::vector<IllustrationDetails> items;
  context.read([&](const store::Snapshot& now) {
    for (const store::Illustration& record : store::illustrations_of(now, page.id).all) {
      if (record.is_listed())
        items.push_back(illustration_details_of(context, now, {page, record}));
    }
  });
  return items;
}

IllustrationDetails illustration_details(const Context& context, const Principal& principal,
                                         std::string_view illustration_id) {
  const auto found = permitted_illustration(context, principal, Action::read, illustration_id);
  return context.read(
      [&](const store::Snapshot& now) { return illustration_details_of(context, now, found); });
}

std::optional<store::Page> page_of_illustration(const Context& context, const Principal& principal,
                                                std::string_view illustration_id) {
  try {
    const std::string page_id = context.read([&](const store::Snapshot& now) {
      return store::cited_illustration(now, illustration_id).page.id;
    });
    return permitted_page(context, principal, Action::describe, page_id);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace platen::services
