#include "services/books/purge.hpp"

#include "store/pages/side.hpp"

namespace platen::services {

Purged purge_book(const Context& context, const Principal& principal, std::string_view book_id) {
  const store::Book book = permitted_book(context, principal, Action::administer, book_id);
  Purged purged{book.id};
  for (const store::Page& page : pages_of(context, book))
    store::PageFinder::add_versions(page, purged.versions);
  purged.entries = context.pages->forget(purged.versions);
  return purged;
}

Purged purge_image(const Context& context, const Principal& principal, std::string_view image_id) {
  require(principal, Action::administer);
  const auto page = context.pages->open(store::Side::named(image_id).page_id, false).page;
  Purged purged;
  purged.versions.insert(page->version);
  if (page->tiles_as_master) purged.versions.emplace(page->tiles_as_master->master.version());
  purged.entries = context.pages->forget(purged.versions);
  return purged;
}

}  // namespace platen::services
