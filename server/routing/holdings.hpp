#pragma once

#include "services/background_work.hpp"
#include "services/permitted.hpp"
#include "services/published/page.hpp"
#include "store/books/tables.hpp"
#include "store/contents/entries.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/error.hpp"

namespace platen::server {

/// For the routes that do not call a service yet.
struct Holdings {
  const services::Context& context;
  iiif::Policy policy;
  services::BackgroundWork* background;
  store::PageFinder* pages;

  [[nodiscard]] store::Book book(std::string_view id) const {
    return context.catalogue->read(
        [&](const store::Snapshot& now) { return store::listed_book(now, id); });
  }
  [[nodiscard]] store::Page page(std::string_view id) const {
    return context.catalogue->read(
        [&](const store::Snapshot& now) { return store::listed_page(now, id); });
  }
  [[nodiscard]] std::vector<store::Page> pages_of(const store::Book& book) const {
    return services::pages_of(context, book);
  }
  [[nodiscard]] iiif::PageText text_of(const store::Page& page) const {
    return services::published_text(context, page);
  }
};

}  // namespace platen::server
