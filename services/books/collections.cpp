#include "services/books/collections.hpp"

#include <algorithm>
#include <span>

#include "store/books/tables.hpp"
#include "store/collections/tables.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using Members = std::span<const CollectionIndex::Member>;

ListedCollection collection_named(const store::Snapshot& catalogue, CollectionIndexCache& indexes,
                                  const std::string& id) {
  return listed_collection(catalogue, indexes, id == "library" ? "" : id);
}

/// Without its cover's restriction, which must not be looked up while the catalogue is being read.
CollectionSummary summary_of(const store::Snapshot& catalogue, store::Collection collection,
                             const CollectionIndex::Facts& facts) {
  CollectionSummary summary{.facts = facts, .is_multi_part = is_multi_part(collection, facts)};
  summary.collection = std::move(collection);
  if (!facts.parent.empty()) summary.parent_id = store::collection_at(catalogue, facts.parent).id;
  if (facts.books > 0) summary.facts.cover.page_id = page_of(catalogue, facts.cover).id;
  return summary;
}

CollectionSummary summary_of(const store::Snapshot& catalogue,
                             const CollectionIndex::Facts& facts) {
  return summary_of(catalogue, store::collection_at(catalogue, facts.path), facts);
}

void add_cover_restriction(const Context& context, const Principal& principal,
                           CollectionSummary& summary) {
  if (summary.facts.books == 0) return;
  const auto book = context.read([&](const store::Snapshot& now) {
    return store::find_book(now, summary.facts.cover.book_id);
  });
  if (!book) return;
  summary.cover_restriction = restriction_of(context, *book);
  summary.may_see_cover = may(principal, Action::read, summary.cover_restriction);
}

std::string key_of(const CollectionIndex::Member& member) {
  return member.book_id.empty() ? '/' + member.path : member.book_id;
}

/// A cursor is the last member's place and key, as in "99:KEY". The place is used only if that
/// member has gone meanwhile.
std::size_t place_after(Members members, const std::string& cursor) {
  const std::size_t colon = cursor.find(':');
  const auto place = parse_integer(std::string_view(cursor).substr(0, colon));
  if (colon == std::string::npos || !place || *place < 0)
    fail(Fault::bad_request, "The parameter after must be as the address in `next` has it.");
  const std::string key = cursor.substr(colon + 1);
  const auto last = std::min(static_cast<std::size_t>(*place), members.size());
  if (last < members.size() && key_of(members[last]) == key) return last + 1;
  const auto found = std::ranges::find(members, key, key_of);
  return found == members.end() ? last : found - members.begin() + 1;
}

Listing<CollectionIndex::Member> part_of(Members members, const ListRequest<>& part,
                                         bool wants_books) {
  Listing<CollectionIndex::Member> listing;
  std::size_t last = 0;
  for (std::size_t i = part.after ? place_after(members, *part.after) : 0; i < members.size();
       ++i) {
    if (!wants_books && !members[i].book_id.empty()) continue;
    if (std::ssize(listing.items) == part.limit) {
      listing.next = fmt::format("{}:{}", last, key_of(members[last]));
      break;
    }
    listing.items.push_back(members[i]);
    last = i;
  }
  return listing;
}

Listing<CollectionSummary> children_of(const store::Snapshot& catalogue,
                                       const CollectionIndex& index, const ListRequest<>& part) {
  auto [members, next] = part_of(index.members, part, false);
  Listing<CollectionSummary> listing{.next = std::move(next)};
  for (const CollectionIndex::Member& member : members)
    listing.items.push_back(summary_of(catalogue, index.descendant(member.path)));
  return listing;
}

Listing<CollectionSummary> descendants_of(const store::Snapshot& catalogue,
                                          const CollectionIndex& index, const ListRequest<>& part) {
  const auto& all = index.descendants;
  auto each = part.after ? std::ranges::upper_bound(all, *part.after, natural_less,
                                                    &CollectionIndex::Facts::path)
                         : all.begin();
  Listing<CollectionSummary> listing;
  for (; each != all.end() && std::ssize(listing.items) < part.limit; ++each)
    listing.items.push_back(summary_of(catalogue, *each));
  if (each != all.end()) listing.next = listing.items.back().facts.path;
  return listing;
}

}  // namespace

Listing<CollectionSummary> list_collections(const Context& context, const Principal& principal,
                                            CollectionIndexCache& indexes,
                                            const CollectionsRequest& request) {
  require(principal, Action::describe);
  Listing<CollectionSummary> listing = context.read([&](const store::Snapshot& now) {
    const auto index = collection_named(now, indexes, request.parent.value_or("")).index;
    return request.parent ? children_of(now, *index, request)
                          : descendants_of(now, *index, request);
  });
  for (CollectionSummary& summary : listing.items)
    add_cover_restriction(context, principal, summary);
  return listing;
}

CollectionDetails collection_details(const Context& context, const Principal& principal,
                                     CollectionIndexCache& indexes, const std::string& id,
                                     const ListRequest<>& part) {
  require(principal, Action::describe);
  CollectionDetails details = context.read([&](const store::Snapshot& now) {
    auto [record, index] = collection_named(now, indexes, id);
    name_library(context, record);
    CollectionDetails found{summary_of(now, std::move(record), index->own)};
    for (const std::string& path : index->ancestors)
      found.ancestors.push_back(store::collection_at(now, path));
    auto [members, next] = part_of(index->members, part, true);
    found.next = std::move(next);
    for (const CollectionIndex::Member& member : members) {
      if (member.book_id.empty()) {
        found.collections.push_back(summary_of(now, index->descendant(member.path)));
      } else {
        found.books.push_back(summary_of(now, store::listed_book(now, member.book_id)));
      }
    }
    return found;
  });
  add_cover_restriction(context, principal, details);
  for (CollectionSummary& summary : details.collections)
    add_cover_restriction(context, principal, summary);
  add_restrictions(context, principal, details.books);
  return details;
}

}  // namespace platen::services
