#include "services/presentation/collections.hpp"

#include <span>

#include "services/access/book_restrictions.hpp"
#include "services/access/policy.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/library/names.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using Entry = FolderIndex::Entry;
using Member = iiif::Collection::Member;

constexpr std::size_t members_a_part = 100;

Member member_for(const Entry& entry) {
  return {.book_id = entry.folder.empty() ? entry.first_book : "",
          .path = entry.folder,
          .label = entry.label};
}

iiif::Collection collection_of(const store::Snapshot& catalogue,
                               const BookRestrictions& restrictions, const FolderIndex& index,
                               const std::string& path, std::size_t part,
                               const std::string& library_name) {
  const std::vector<Entry>& entries = index.entries;
  const std::size_t parts = (entries.size() + members_a_part - 1) / members_a_part;
  if ((entries.empty() && !path.empty()) || part > parts) {
    fail(Fault::not_found, "There is no such collection as \"{}\".", printable(path));
  }
  iiif::Collection collection{path, part,
                              path.empty() ? library_name : store::composed(store::name_of(path))};
  const auto add = [&](Member member, const Entry& first) {
    member.cover = store::canvas_of(store::pages_of(catalogue, first.first_book, 1).at(0));
    member.cover.restriction =
        restrictions.as_catalogued(store::listed_book(catalogue, first.first_book));
    collection.members.push_back(std::move(member));
  };
  const auto stretch = [&](std::size_t number) {
    const std::size_t first = (number - 1) * members_a_part;
    return std::span(entries).subspan(first, std::min(members_a_part, entries.size() - first));
  };
  const auto label_of = [&](std::size_t number) {
    return stretch(number).front().label + " – " + stretch(number).back().label;
  };
  if (part == 0 && parts > 1) {
    for (std::size_t number = 1; number <= parts; ++number) {
      add({.path = path, .part = number, .label = label_of(number)}, stretch(number).front());
    }
    return collection;
  }
  if (part > 0) collection.label = label_of(part);
  for (const Entry& entry : part == 0 ? std::span(entries) : stretch(part))
    add(member_for(entry), entry);
  return collection;
}

Revision revision_in(const store::Snapshot& now) {
  return {std::string(store::library_tally), store::tally_of(now, store::library_tally).revision};
}

}  // namespace

Revision library_revision(const Context& context) {
  return context.read(revision_in);
}

iiif::Collection folder_collection(const Context& context, const Principal& principal,
                                   FolderIndexCache& indexes, const std::string& path,
                                   std::size_t part) {
  require(principal, Action::describe);
  const std::string library_name = context.library->name();
  return context.read([&](const store::Snapshot& now) {
    const auto index =
        indexes.get(revision_in(now), path, [&] { return FolderIndex::of(now, path); });
    return collection_of(now, *context.restrictions, *index, path, part, library_name);
  });
}

}  // namespace platen::services
