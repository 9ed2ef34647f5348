#include "indexer/ids/collection_ids.hpp"

#include <algorithm>
#include <set>

#include "store/books/tables.hpp"
#include "store/collections/tables.hpp"

namespace platen::indexer {
namespace {

using store::Collection;
using Paths = std::vector<std::string>;

Paths without(Paths paths, const Paths& unwanted) {
  std::erase_if(paths,
                [&](const std::string& path) { return std::ranges::count(unwanted, path) > 0; });
  return paths;
}

void describe(Collection& collection, const DescribedCollections& described, bool is_stored) {
  const auto found = described.find(collection.path);
  if (found != described.end() && !(found->second.is_unread && is_stored))
    collection.description = found->second.description;
}

class CollectionMatcher {
 public:
  CollectionMatcher(const store::Snapshot& catalogue, const Divisions& divisions,
                    const store::ShelveBooks& change)
      : catalogue_(&catalogue) {
    std::map<std::string, Paths> places;
    for (const store::ShelveBooks::Shelved& book : change.books) {
      if (book.pages.empty()) continue;
      const Paths& paths = places[book.id] = book.source.collection_paths();
      occupied_.insert(paths.begin(), paths.end());
      occupied_.emplace("");
      note_move(book.id, &paths);
    }
    for (const store::ShelveBooks::Withdrawn& book : change.withdrawn) {
      if (const auto heir =
              places.contains(book.successor)
                  ? std::nullopt
                  : store::find_book(catalogue, book.successor.empty() ? "-" : book.successor))
        places[heir->id] = heir->source.collection_paths();
      const Paths* paths = places.contains(book.successor) ? &places[book.successor] : nullptr;
      note_move(book.id, divisions.contains(book.id) ? &divisions.at(book.id) : paths);
    }
  }

  /// All that the change concerns. Those that only lead to others come first.
  std::vector<Collection> match(const DescribedCollections& described) {
    std::vector<std::pair<Collection, std::string>>
        leading;  // Each with the path that it leads to.
    std::set<std::string> moved_from;
    for (const auto& [path, votes] : votes_) {
      if (!is_vacated(path)) continue;
      const auto& [to, is_counterpart] =
          std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
      Collection collection = store::collection_at(*catalogue_, path);
      if (is_counterpart && occupied_.contains(to) && !live_.contains(to) && is_vacated(to)) {
        collection.path = to;
        live_[to] = std::move(collection);
        moved_from.insert(path);
      } else if (!occupied_.contains(path)) {
        leading.emplace_back(std::move(collection), to);
      }
    }
    for (const std::string& path : occupied_) {
      const Collection there = store::collection_at(*catalogue_, path);
      const bool is_stored = store::find_collection(*catalogue_, there.id).has_value();
      if (live_.contains(path)) {
        if (is_stored && !moved_from.contains(path)) leading.emplace_back(there, path);
      } else {
        live_[path] =
            moved_from.contains(path) ? store::new_collection(*catalogue_, path, there.id) : there;
      }
      live_[path].successor.clear();
      describe(live_[path], described, is_stored);
    }
    std::vector<Collection> all;
    for (auto& [collection, to] : leading) {
      if (!live_.contains(to)) live_[to] = store::collection_at(*catalogue_, to);
      collection.successor = live_[to].id;
      all.push_back(std::move(collection));
    }
    for (const auto& [path, collection] : live_) all.push_back(collection);
    return all;
  }

  /// After `match`.
  [[nodiscard]] std::string id_at(const std::string& path) const {
    return live_.contains(path) ? live_.at(path).id : store::collection_at(*catalogue_, path).id;
  }

 private:
  /// `now` is null if the book is gone. Its old and new collections are paired from the innermost.
  void note_move(const std::string& book_id, const Paths* now) {
    const auto book = store::find_book(*catalogue_, book_id);
    if (!book || book->added_at == 0) return;
    const Paths before = book->source.collection_paths();
    const Paths left = now == nullptr ? before : without(before, *now);
    for (const std::string& path : left) leavers_[path].insert(book_id);
    if (now == nullptr) return;
    const Paths entered = without(*now, before);
    // A book that the first release has read may have been in folders that were no collections.
    const bool may_pair = !book->source.layout.empty() || before.size() == now->size();
    for (std::size_t back = 1; back <= left.size(); ++back) {
      const bool is_counterpart = may_pair && back <= entered.size();
      const std::string innermost = now->empty() ? "" : now->back();
      ++votes_[left[left.size() - back]]
              [{is_counterpart ? entered[entered.size() - back] : innermost, is_counterpart}];
    }
  }

  /// Whether none of the books that it has now stays in it.
  bool is_vacated(const std::string& path) {
    bool is_left = true;
    store::each_book_of_collection(*catalogue_, path, [&](const store::Book& book) {
      return is_left = book.added_at == 0 || leavers_[path].contains(book.id);
    });
    return is_left;
  }

  const store::Snapshot* catalogue_;
  std::set<std::string>
      occupied_;  ///< The paths of the collections that the change's books are in.
  std::map<std::string, std::set<std::string>> leavers_;
  /// For each path that books leave: how many go to which, and whether that takes its place.
  std::map<std::string, std::map<std::pair<std::string, bool>, int>> votes_;
  std::map<std::string, Collection> live_;
};

}  // namespace

void add_collections(const store::Snapshot& catalogue, const DescribedCollections& described,
                     const Divisions& divisions, store::ShelveBooks& change) {
  CollectionMatcher matcher(catalogue, divisions, change);
  for (Collection& collection : matcher.match(described)) {
    if (store::find_collection(catalogue, collection.id) != collection)
      change.collections.push_back(std::move(collection));
  }
  for (store::ShelveBooks::Withdrawn& book : change.withdrawn) {
    if (const auto paths = divisions.find(book.id); paths != divisions.end())
      book.divided_into = matcher.id_at(paths->second.empty() ? "" : paths->second.back());
  }
}

std::vector<Collection> redescribed_collections(const store::Snapshot& catalogue,
                                                const DescribedCollections& described) {
  std::vector<Collection> changed;
  for (const auto& [path, seen] : described) {
    const auto stored = store::find_collection(catalogue, store::collection_at(catalogue, path).id);
    if (!stored || !stored->successor.empty()) continue;
    Collection collection = *stored;
    describe(collection, described, true);
    if (collection != stored) changed.push_back(std::move(collection));
  }
  return changed;
}

}  // namespace platen::indexer
