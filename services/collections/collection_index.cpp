#include "services/collections/collection_index.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <span>

#include "services/collections/member_order.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/collections/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/concurrency/lane.hpp"
#include "support/text/natural_order.hpp"

namespace platen::services {
namespace {

/// A collection while its books are being read.
struct CollectionNode {
  CollectionIndex::Facts facts;
  std::string named_cover;  ///< The path that its description gives.
  std::vector<SortableMember> members;
  std::map<std::string, std::size_t> children;  ///< Their places among the nodes, by their paths.
  bool has_outlying_member = false;
};

/// A collection and those below it. Each comes after its parent.
class CollectionTree {
 public:
  CollectionTree(const store::Snapshot& catalogue, const std::string& path)
      : catalogue_(&catalogue) {
    add_node(store::collection_at(catalogue, path), "");
  }

  /// `paths` are those of the book's collections below the top one.
  void add(const store::Book& book, std::int64_t pages, std::span<const std::string> paths) {
    std::size_t place = 0;
    for (const std::string& path : paths) {
      count(place, pages);
      place = child_of(place, path);
    }
    count(place, pages);
    SortableMember member = SortableMember::of(book.source.path, book.source.description);
    member.book_id = book.id;
    member.is_file = book.source.kind != store::BookKind::folder;
    // Photographs have dates too, but their keeper has put them in order.
    if (book.source.kind == store::BookKind::image) member.issued.clear();
    add_member(place, std::move(member));
  }

  /// Puts the members in order, and chooses the covers.
  std::vector<CollectionNode> finish() {
    for (CollectionNode& node : nodes_ | std::views::reverse) {
      Lane::checkpoint();
      if (node.members.empty()) continue;
      if (node.has_outlying_member)
        std::ranges::stable_sort(node.members, natural_less, &SortableMember::path);
      node.facts.has_only_volumes = put_in_order(node.members);
      node.facts.collections = std::ssize(node.children);
      node.facts.cover = cover_of(node);
    }
    return std::move(nodes_);
  }

 private:
  void add_node(const store::Collection& collection, std::string parent) {
    const store::DescriptionField* cover = collection.description.find(store::field::cover);
    nodes_.push_back({.facts = {collection.path, std::move(parent)},
                      .named_cover = std::string(cover == nullptr ? "" : cover->detail("path"))});
  }

  std::size_t child_of(std::size_t parent, const std::string& path) {
    const auto [child, is_new] = nodes_[parent].children.try_emplace(path, nodes_.size());
    const std::size_t place = child->second;
    if (is_new) {
      const store::Collection collection = store::collection_at(*catalogue_, path);
      add_member(parent, SortableMember::of(path, collection.description));
      add_node(collection, nodes_[parent].facts.path);
    }
    return place;
  }

  void add_member(std::size_t place, SortableMember member) {
    CollectionNode& node = nodes_[place];
    const std::string& folder = node.facts.path;
    node.has_outlying_member |= !folder.empty() && !member.path.starts_with(folder + '/');
    node.members.push_back(std::move(member));
  }

  void count(std::size_t place, std::int64_t pages) {
    ++nodes_[place].facts.books;
    nodes_[place].facts.pages += pages;
  }

  [[nodiscard]] CollectionIndex::Cover cover_of(const CollectionNode& node) const {
    if (const std::string& path = node.named_cover; !path.empty()) {
      const auto book = store::book_at(*catalogue_, path);
      if (book && store::tally_of(*catalogue_, book->id).pages > 0) return {book->id};
      auto page = store::page_at(*catalogue_, path);
      if (!page) page = store::page_with_form(*catalogue_, path);
      if (page && !page->is_withdrawn()) return {page->book_id, page->id};
      if (node.children.contains(path)) return nodes_[node.children.at(path)].facts.cover;
    }
    const SortableMember& first = node.members.front();
    if (first.book_id.empty()) return nodes_[node.children.at(first.path)].facts.cover;
    return {first.book_id};
  }

  const store::Snapshot* catalogue_;
  std::vector<CollectionNode> nodes_;
};

}  // namespace

CollectionIndex CollectionIndex::of(const store::Snapshot& catalogue, const std::string& path) {
  CollectionIndex index;
  CollectionTree tree(catalogue, path);
  store::each_book_of_collection(catalogue, path, [&](const store::Book& book) {
    Lane::checkpoint();
    const std::int64_t pages = store::tally_of(catalogue, book.id).pages;
    if (pages == 0) return true;
    const std::vector<std::string> paths = book.source.collection_paths();
    auto below = paths.begin();
    if (const auto own = std::ranges::find(paths, path); own != paths.end()) {
      if (index.ancestors.empty()) index.ancestors.assign(paths.begin(), own);
      below = own + 1;
    }
    tree.add(book, pages, {below, paths.end()});
    return true;
  });

  std::vector<CollectionNode> nodes = tree.finish();
  index.own = std::move(nodes.front().facts);
  if (!index.ancestors.empty()) index.own.parent = index.ancestors.back();
  index.members.reserve(nodes.front().members.size());
  for (const SortableMember& member : nodes.front().members)
    index.members.push_back({member.book_id, member.book_id.empty() ? member.path : ""});
  index.descendants.reserve(nodes.size() - 1);
  for (CollectionNode& node : std::span(nodes).subspan(1))
    index.descendants.push_back(std::move(node.facts));
  std::ranges::stable_sort(index.descendants, natural_less, &Facts::path);
  const auto repeated = std::ranges::unique(index.descendants, {}, &Facts::path);
  index.descendants.erase(repeated.begin(), repeated.end());
  return index;
}

const CollectionIndex::Facts& CollectionIndex::descendant(std::string_view path) const {
  return *std::ranges::lower_bound(descendants, path, natural_less, &Facts::path);
}

std::size_t CollectionIndex::bytes() const {
  std::size_t sum =
      (members.capacity() * sizeof(Member)) + (descendants.capacity() * sizeof(Facts));
  for (const Member& member : members) sum += member.book_id.size() + member.path.size();
  for (const Facts& facts : descendants)
    sum += facts.path.size() + facts.parent.size() + facts.cover.book_id.size();
  return sum;
}

}  // namespace platen::services
