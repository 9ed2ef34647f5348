#include "services/collections/lookups.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/collections/tables.hpp"
#include "store/library/names.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/covers.hpp"
#include "store/presentation/descriptions.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

ListedCollection with_index(const store::Snapshot& catalogue, CollectionIndexCache& indexes,
                            store::Collection record) {
  auto index = indexes.get(library_revision(catalogue), record.path,
                           [&] { return CollectionIndex::of(catalogue, record.path); });
  return {std::move(record), std::move(index)};
}

/// A catalogue that has not been scanned since its upgrade has no records of its collections, so
/// only their books tell which there are.
std::optional<store::Collection> unrecorded_collection(const store::Snapshot& catalogue,
                                                       CollectionIndexCache& indexes,
                                                       std::string_view id) {
  const bool may_be_id = id.size() == 16 && id.front() == 'c' &&
                         id.find_first_not_of("0123456789abcdef") == std::string_view::npos;
  if (!may_be_id) return std::nullopt;
  store::Collection library = store::collection_at(catalogue, "");
  if (library.id == id) return library;
  const auto index = with_index(catalogue, indexes, library).index;
  for (const CollectionIndex::Facts& facts : index->descendants) {
    Lane::checkpoint();
    if (auto each = store::collection_at(catalogue, facts.path); each.id == id) return each;
  }
  return std::nullopt;
}

bool holds_masters_in(const store::Book& book, const std::string& folder) {
  return std::ranges::any_of(book.source.holders, [&](const std::string& holder) {
    return holder.starts_with(folder + '/');
  });
}

}  // namespace

Revision library_revision(const store::Snapshot& catalogue) {
  return {std::string(store::library_tally),
          store::tally_of(catalogue, store::library_tally).revision};
}

ListedCollection listed_collection(const store::Snapshot& catalogue, CollectionIndexCache& indexes,
                                   const std::string& name) {
  if (name.empty()) return with_index(catalogue, indexes, store::collection_at(catalogue, ""));
  auto cited = store::cited_collection(catalogue, name);
  if (!cited) cited = unrecorded_collection(catalogue, indexes, name);
  if (cited) {
    ListedCollection found = with_index(catalogue, indexes, *cited);
    // Another collection may have moved to its path since.
    const bool has_path = store::collection_at(catalogue, cited->path).id == cited->id;
    if (cited->path.empty() || (has_path && !found.index->members.empty())) return found;
  }
  ListedCollection found = with_index(catalogue, indexes, store::collection_at(catalogue, name));
  if (!found.index->members.empty()) return found;
  if (cited) fail(Fault::gone, "The collection \"{}\" has no books any more.", printable(name));
  fail(Fault::not_found, "There is no such collection as \"{}\".", printable(name));
}

std::optional<store::Book> book_in_place_of(const store::Snapshot& catalogue,
                                            const std::string& name) {
  const auto cited = store::cited_collection(catalogue, name);
  const std::string path = cited ? cited->path : name;
  for (std::string_view folder = path; !folder.empty(); folder = store::folder_of(folder)) {
    auto book = store::book_at(catalogue, folder);
    if (!book || store::tally_of(catalogue, book->id).pages == 0) continue;
    // The loose images of a folder further up are a book that has nothing of its sub-folders.
    const bool is_around = folder == path || !book->source.holders.empty();
    if (cited ? is_around : holds_masters_in(*book, path)) return book;
  }
  return std::nullopt;
}

store::Collection collection_of(const store::Snapshot& catalogue, const store::Book& book) {
  const std::vector<std::string> paths = book.source.collection_paths();
  return store::collection_at(catalogue, paths.empty() ? "" : paths.back());
}

void name_library(const Context& context, store::Collection& collection) {
  if (collection.path.empty() && collection.description.title.empty() && context.library != nullptr)
    collection.description.title = context.library->name();
}

bool is_multi_part(const store::Collection& collection, const CollectionIndex::Facts& facts) {
  bool is_denied = false;
  for (const iiif::Text& given : store::texts_of(collection.description, store::field::behaviour)) {
    const std::string word = to_lower(given.text);
    if (word == "multi-part" || word == "together") return word == "multi-part";
    is_denied |= word == "individuals" || word == "unordered";
  }
  return facts.has_only_volumes && !is_denied;
}

store::Page page_of(const store::Snapshot& catalogue, const CollectionIndex::Cover& cover) {
  if (!cover.page_id.empty()) return store::listed_page(catalogue, cover.page_id);
  return store::cover_of(catalogue, store::listed_book(catalogue, cover.book_id));
}

}  // namespace platen::services
