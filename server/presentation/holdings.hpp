#pragma once

#include <span>
#include <string_view>

#include "iiif/image/policy.hpp"
#include "server/background.hpp"
#include "store/packs/text_files.hpp"
#include "support/error.hpp"

namespace platen::server {

/// The names in a path, after the first. They are still percent-encoded.
using PathNames = std::span<const std::string_view>;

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

  /// Throws Fault::busy, and has it made again, if its file is damaged.
  [[nodiscard]] iiif::PageText text_of(const store::Page& page) const {
    if (auto text = store::stored_text_of(context.state, page)) return std::move(*text);
    background->note_damage(page.id, store::JobType::text);
    fail(Fault::busy, "The stored text of page {} is damaged, and has to be made again.", page.id);
  }
};

}  // namespace platen::server
