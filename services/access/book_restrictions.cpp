#include "services/access/book_restrictions.hpp"

#include "indexer/scanning/survey.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/library/names.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::services {

using iiif::Access;
using iiif::RestrictionPointer;
using indexer::AccessRule;

BookRestrictions::BookRestrictions(const indexer::Context& context, bool is_library_watched)
    : settings_(context.settings.access),
      catalogue_(context.catalogue),
      trusts_catalogue_(context.library == nullptr ||
                        context.library->traits().has_costly_requests) {
  if (context.library == nullptr) return;
  live_ = std::make_unique<indexer::LiveAccess>(*context.library, settings_.open_thumbnails);
  folders_ = std::make_unique<indexer::NotableFolders>(*context.library);
  described_ = std::make_unique<indexer::DescribedAccess>(
      *context.library, *folders_, context.state.scratch(), settings_.open_thumbnails);
  left_out_ = std::make_unique<indexer::LeftOutLeaves>(*context.library, *folders_,
                                                       context.state.scratch());
  if (is_library_watched) return;
  unwatched_library_ = context.library;
  const bool has_pages = catalogue_->read([](const store::Snapshot& now) {
    return store::tally_of(now, store::library_tally).pages > 0;
  });
  if (!has_pages) return;
  log::warning(
      "with --no-index, a page that is removed from the library stays in lists, searches and the "
      "gallery until platen index runs");
}

AccessRule BookRestrictions::rule_of(const store::Book& book) const {
  return AccessRule::of(book.source.description, settings_.open_thumbnails);
}

AccessRule BookRestrictions::rule_now(const store::Book& book) {
  AccessRule rule = rule_of(book).and_also(live_->of_book(book.source));
  if (book.source.kind != store::BookKind::folder) return rule;
  const auto is_own_book = [&](const std::string& path) {
    return catalogue_->read(
        [&](const store::Snapshot& now) { return store::book_at(now, path).has_value(); });
  };
  if (book.source.holders.empty())
    return rule.and_also(live_->of_images_in(book.source.path, is_own_book));
  for (const std::string& folder : book.source.holders)
    rule = rule.and_also(live_->of_images_in(folder, is_own_book));
  return rule;
}

std::optional<store::Book> BookRestrictions::book(const std::string& id) const {
  if (id.empty()) return std::nullopt;
  return catalogue_->read([&](const store::Snapshot& now) { return store::find_book(now, id); });
}

RestrictionPointer BookRestrictions::restriction_by(const AccessRule& rule) const {
  if (rule.access == Access::open) return nullptr;
  return std::make_shared<const iiif::Restriction>(
      iiif::Restriction{rule.access, rule.open_thumbnails, settings_.institution, settings_.terms,
                        settings_.authentication_1});
}

RestrictionPointer BookRestrictions::as_catalogued(const store::Book& book) const {
  return restriction_by(rule_of(book));
}

RestrictionPointer BookRestrictions::for_access(std::string_view word) const {
  return restriction_by(AccessRule::of({.access = std::string(word)}, settings_.open_thumbnails));
}

RestrictionPointer BookRestrictions::of_book(const store::Book& book) {
  if (trusts_catalogue_) return as_catalogued(book);
  return restriction_by(rule_now(book));
}

std::optional<store::Book> BookRestrictions::book_around(const std::string& file) const {
  return catalogue_->read([&](const store::Snapshot& now) -> std::optional<store::Book> {
    if (auto own = store::book_at(now, file)) return own;
    if (store::is_named_as_zip(file)) return std::nullopt;
    for (std::string_view folder = store::folder_of(file);; folder = store::folder_of(folder)) {
      auto book = store::book_at(now, folder);
      if (book && (folder == store::folder_of(file) || !book->source.holders.empty())) return book;
      if (folder.empty()) return std::nullopt;
    }
  });
}

std::optional<store::Book> BookRestrictions::book_showing(const store::PageSource& source) const {
  return catalogue_->read([&](const store::Snapshot& now) {
    auto page = store::page_at(now, source.text());
    if (!page) page = store::page_with_form(now, source.text());
    // The path of a TIFF stands for its first page.
    if (!page && source.number == 0) page = store::page_at(now, source.text() + "/1");
    return page ? store::find_book(now, page->book_id) : std::nullopt;
  });
}

RestrictionPointer BookRestrictions::of_source(const std::string& book_id,
                                               const store::PageSource& source) {
  if (const auto known = book(book_id)) {
    require_present(*known, source);
    if (trusts_catalogue_) return as_catalogued(*known);
    return restriction_by(rule_now(*known).and_also(live_->behind_links(source.file, false)));
  }
  if (is_left_out(source))
    fail(Fault::not_found, "There is no image \"{}\" in the library.", printable(source.text()));
  AccessRule rule = described_->of_file(source.file, live_->of_file(source.file));
  // An access copy is as closed as its page, although no file beside it may say so.
  if (const auto showing = book_showing(source))
    return restriction_by(
        rule.and_also(trusts_catalogue_ ? rule_of(*showing) : rule_now(*showing)));
  // No file closes a book that has been kept closed after a move.
  const auto around = book_around(source.file);
  const bool is_kept_closed = around && around->source.has_moved_closed;
  return restriction_by(rule.and_also(is_kept_closed ? rule_of(*around) : AccessRule{}));
}

bool BookRestrictions::is_left_out(const store::PageSource& source) {
  const auto verdict = left_out_->has(source);
  if (verdict) return *verdict;
  return book_around(source.file) && !book_showing(source);
}

void BookRestrictions::require_present(const store::Book& book,
                                       const store::PageSource& source) const {
  if (unwatched_library_ == nullptr ||
      !indexer::has_been_removed(*unwatched_library_, book.source, source.file))
    return;
  fail(Fault::gone, "The file of this page is no longer in the library.");
}

}  // namespace platen::services
