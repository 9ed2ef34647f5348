#include "services/presentation/manifests.hpp"

#include "services/access/book_restrictions.hpp"
#include "services/background_work.hpp"
#include "services/collections/lookups.hpp"
#include "services/permitted.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/entries.hpp"
#include "store/contents/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/process/memory_claim.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using store::Snapshot;

/// The article with the number `cited` is in it even if the latest run has not found that one.
iiif::Manifest whole_manifest(const Context& context, std::string_view book_id,
                              std::int64_t cited = 0) {
  return context.read([&](const Snapshot& now) {
    const store::Book book = store::listed_book(now, book_id);
    std::vector<store::ArticleStart> starts = store::contents_of(now, book.id).starts;
    store::recall(starts, cited);
    iiif::Manifest manifest = store::manifest_of(book, store::pages_of(now, book.id), starts);
    manifest.collection_address = collection_of(now, book).address;
    return manifest;
  });
}

}  // namespace

Revision book_revision(const Context& context, const Principal& principal,
                       std::string_view book_id) {
  const std::string id = permitted_book(context, principal, Action::describe, book_id).id;
  return {id, context.read([&](const Snapshot& now) { return store::tally_of(now, id).revision; })};
}

Revision open_book(const Context& context, const Principal& principal, std::string_view book_id) {
  Revision revision = book_revision(context, principal, book_id);
  context.background->note_reader(revision.subject);
  return revision;
}

iiif::Manifest book_manifest(const Context& context, const Principal& principal,
                             std::string_view book_id) {
  const store::Book book = permitted_book(context, principal, Action::describe, book_id);
  const iiif::RestrictionPointer restriction = restriction_of(context, book);
  // A growing vector has up to three times its records' size, and their strings lie outside it.
  claim_memory_for_pages(context, book.id, (3 * sizeof(store::Page)) + 1024);
  iiif::Manifest manifest = whole_manifest(context, book.id);
  for (iiif::Canvas& canvas : manifest.canvases) canvas.restriction = restriction;
  // The titles of its articles are a part of its text.
  if (!may(principal, Action::read, restriction)) manifest.contents.clear();
  return manifest;
}

bool is_set_id(std::string_view id) {
  return id.starts_with(store::set_prefix);
}

iiif::Manifest set_manifest(const Context& context, const Principal& principal,
                            std::string_view set_id) {
  const store::IllustrationSet set = permitted_set(context, principal, set_id);
  return context.read([&](const Snapshot& now) {
    iiif::Manifest manifest = store::manifest_of(now, set);
    for (iiif::Canvas& canvas : manifest.canvases) {
      const store::Book book =
          store::listed_book(now, store::listed_page(now, canvas.page_id).book_id);
      canvas.restriction = context.restrictions->as_catalogued(book);
    }
    return manifest;
  });
}

CitedRange cited_range(const Context& context, const Principal& principal, std::string_view book_id,
                       const std::string& name) {
  const store::Book book = permitted_book(context, principal, Action::read, book_id);
  const auto cited = parse_integer(name);
  const std::int64_t number = context.read(
      [&](const Snapshot& now) { return store::cited_article(now, book_id, cited.value_or(0)); });
  return {whole_manifest(context, book.id, number), cited ? std::to_string(number) : name};
}

BookCanvas canvas_by_id(const Context& context, const Principal& principal, const std::string& id) {
  const bool is_illustration = contains(id, ":");
  store::Side side = store::Side::named(id.substr(0, id.find(':')));
  const store::Page page = permitted_page(context, principal, Action::describe, side.page_id);
  side.page_id = page.id;
  const store::Book book = permitted_book(context, principal, Action::describe, page.book_id);
  const iiif::RestrictionPointer restriction = restriction_of(context, book);
  // An illustration's label is its description, which is a part of the book's content.
  if (is_illustration) require(principal, Action::read, restriction);
  iiif::Canvas canvas = context.read([&](const Snapshot& now) {
    return is_illustration
               ? store::canvas_of(now, store::existing_illustration(now, id))
               : store::canvas_of(page, side, book.source.description.is_right_to_left());
  });
  canvas.restriction = restriction;
  return {std::move(canvas), book.id};
}

void claim_memory_for_pages(const Context& context, std::string_view book_id,
                            std::uint64_t bytes_a_page) {
  const std::int64_t pages = context.read([&](const Snapshot& now) {
    return store::tally_of(now, store::listed_book(now, book_id).id).pages;
  });
  ReplyMemory::claim(pages * bytes_a_page, "The list of this book's pages");
}

}  // namespace platen::services
