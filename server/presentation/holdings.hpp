#pragma once

#include <span>
#include <string_view>

#include "iiif/image/policy.hpp"
#include "server/background.hpp"
#include "store/catalogue/presentation.hpp"
#include "store/contents/table.hpp"
#include "store/packs/text_files.hpp"
#include "support/error.hpp"

namespace platen::server {

/// What the routes for books and their text work with. Every call may wait for the disk.
struct Holdings {
  indexer::Context context;
  iiif::Policy policy;
  Background* background;
  store::PageFinder* pages;

  /// Both throw Fault::not_found or Fault::gone.
  [[nodiscard]] store::Book book(std::string_view id) const {
    return context.catalogue->read([&](const store::Snapshot& now) { return now.listed_book(id); });
  }
  [[nodiscard]] store::Page page(std::string_view id) const {
    return context.catalogue->read([&](const store::Snapshot& now) { return now.listed_page(id); });
  }

  [[nodiscard]] std::vector<store::Page> pages_of(const store::Book& book) const {
    auto found =
        context.catalogue->read([&](const store::Snapshot& now) { return now.pages_of(book.id); });
    if (found.empty()) fail(Fault::gone, "The book {} has been withdrawn.", book.id);
    return found;
  }

  /// A canvas's id stands for a page, or for a half of one.
  [[nodiscard]] std::pair<store::Page, store::Side> side(std::string_view id) const {
    store::Side named = store::Side::named(id);
    store::Page found = page(named.page_id);
    named.page_id = found.id;
    return {std::move(found), std::move(named)};
  }

  /// The range `cited` is in it even if the latest run has not found that work.
  [[nodiscard]] iiif::Manifest manifest_of(std::string_view book_id, std::int64_t cited = 0) const {
    return context.catalogue->read([&](const store::Snapshot& now) {
      const store::Book found = now.listed_book(book_id);
      std::vector<store::Mark> marks = now.contents_of(found.id).marks;
      store::recall(marks, cited);
      return store::manifest_of(found, now.pages_of(found.id), marks);
    });
  }

  /// Throws Fault::busy, and has it made again, if its file is damaged.
  [[nodiscard]] iiif::PageText text_of(const store::Page& page) const {
    if (auto text = store::stored_text_of(context.state, page)) return std::move(*text);
    // Another version may have become active since the page was looked up.
    if (const store::Page now = this->page(page.id); now.text.file != page.text.file)
      return text_of(now);
    background->note_damage(page.id, store::JobType::text);
    fail(Fault::busy, "The stored text of page {} is damaged, and has to be made again.", page.id);
  }
};

}  // namespace platen::server
