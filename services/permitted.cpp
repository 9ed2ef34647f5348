#include "services/permitted.hpp"

#include "services/access/book_restrictions.hpp"
#include "services/access/restriction_memo.hpp"
#include "store/books/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using store::Snapshot;

store::Book listed_book(const Context& context, std::string_view id) {
  return context.read([&](const Snapshot& now) { return store::listed_book(now, id); });
}

iiif::RestrictionPointer restriction_of_page(const Context& context, Action action,
                                             const store::Page& page) {
  const store::Book book = listed_book(context, page.book_id);
  if (action == Action::read) context.restrictions->require_present(book, page.leaf.scan.source);
  return restriction_of(context, book);
}

/// Those that the catalogue knows to be closed to the principal.
store::HiddenBooks hidden_from(const Context& context, const Principal& principal) {
  store::HiddenBooks hidden;
  std::map<std::string, bool, std::less<>> is_readable;  // By the word for a book's access.
  context.read([&](const Snapshot& now) {
    store::each_restricted_book(now, [&](std::string_view id, std::string_view access) {
      auto verdict = is_readable.find(access);
      if (verdict == is_readable.end()) {
        const auto restriction = context.restrictions->for_access(access);
        verdict = is_readable.emplace(access, may(principal, Action::read, restriction)).first;
      }
      if (!verdict->second) hidden.emplace_hint(hidden.end(), id);
    });
  });
  return hidden;
}

}  // namespace

iiif::RestrictionPointer restriction_of(const Context& context, const store::Book& book) {
  return RestrictionMemo::get(book.id, [&] { return context.restrictions->of_book(book); });
}

store::Book permitted_book(const Context& context, const Principal& principal, Action action,
                           std::string_view id) {
  store::Book book = listed_book(context, id);
  require(principal, action, restriction_of(context, book));
  return book;
}

store::Page permitted_page(const Context& context, const Principal& principal, Action action,
                           std::string_view id) {
  store::Page page = context.read([&](const Snapshot& now) { return store::listed_page(now, id); });
  require(principal, action, restriction_of_page(context, action, page));
  return page;
}

store::PlacedIllustration permitted_illustration(const Context& context, const Principal& principal,
                                                 Action action, std::string_view id) {
  auto found =
      context.read([&](const Snapshot& now) { return store::existing_illustration(now, id); });
  require(principal, action, restriction_of_page(context, action, found.page));
  return found;
}

store::IllustrationSet permitted_set(const Context& context, const Principal& principal,
                                     std::string_view id) {
  store::IllustrationSet set;
  const auto items = context.read([&](const Snapshot& now) {
    set = store::listed_set(now, id);
    return store::items_of(now, set);
  });
  list_permitted(context, principal, [&](const store::HiddenBooks& hidden) {
    std::vector<std::string> shown;
    set.items.clear();
    for (const auto& [page, record] : items) {
      if (hidden.contains(page.book_id)) continue;
      set.items.push_back(record.id);
      shown.push_back(page.book_id);
    }
    return shown;
  });
  return set;
}

std::vector<store::Page> pages_of(const Context& context, const store::Book& book) {
  auto pages = context.read([&](const Snapshot& now) { return store::pages_of(now, book.id); });
  if (pages.empty()) fail(Fault::gone, "The book {} has been withdrawn.", book.id);
  return pages;
}

void list_permitted(const Context& context, const Principal& principal, const ListMaker& make) {
  store::HiddenBooks hidden = hidden_from(context, principal);
  std::set<std::string> checked;
  for (bool is_clean = false; !is_clean;) {
    is_clean = true;
    for (const std::string& id : make(hidden)) {
      if (!checked.insert(id).second) continue;
      const auto book =
          context.read([&](const Snapshot& now) { return store::find_book(now, id); });
      if (book && may(principal, Action::read, restriction_of(context, *book))) continue;
      hidden.insert(id);
      is_clean = false;
    }
  }
}

iiif::RestrictionPointer restriction_by_id(const Context& context, Action action, IdKind kind,
                                           const std::string& id) {
  if (kind == IdKind::book) {
    // A set has a manifest as a book has.
    if (action == Action::describe && id.starts_with(store::set_prefix)) return nullptr;
    return restriction_of(context, listed_book(context, id));
  }
  const bool is_illustration = kind == IdKind::illustration || contains(id, ":");
  const auto filler = iiif::FillerId::in(id);
  const store::Side side = store::Side::named(filler ? filler->canvas_id : id);
  return restriction_of_page(context, action, context.read([&](const Snapshot& now) {
    return is_illustration ? store::cited_illustration(now, id).page
                           : store::listed_page(now, side.page_id);
  }));
}

}  // namespace platen::services
