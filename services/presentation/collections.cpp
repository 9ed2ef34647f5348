#include "services/presentation/collections.hpp"

#include <span>

#include "services/access/book_restrictions.hpp"
#include "services/access/policy.hpp"
#include "store/books/tables.hpp"
#include "store/collections/tables.hpp"
#include "store/presentation/descriptions.hpp"
#include "store/presentation/manifests.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

constexpr std::size_t members_a_part = 100;

/// Makes the IIIF collection, or one of its parts, from a collection's index.
class CollectionPresenter {
 public:
  CollectionPresenter(const store::Snapshot& catalogue, const BookRestrictions& restrictions,
                      ListedCollection listed)
      : catalogue_(&catalogue), restrictions_(&restrictions), listed_(std::move(listed)) {}

  [[nodiscard]] std::size_t part_count() const {
    return (index().members.size() + members_a_part - 1) / members_a_part;
  }

  [[nodiscard]] iiif::Collection whole() const {
    iiif::Collection collection{.address = listed_.record.address,
                                .description = description_of(listed_.record, index().own)};
    if (index().members.empty()) return collection;
    collection.cover = canvas_for(index().own.cover);
    if (part_count() == 1) {
      collection.members = members_of(1);
      return collection;
    }
    for (std::size_t number = 1; number <= part_count(); ++number) {
      collection.members.push_back({.address = collection.address,
                                    .part = number,
                                    .description = description_of_part(number),
                                    .cover = canvas_for(cover_of(stretch(number).front()))});
    }
    return collection;
  }

  [[nodiscard]] iiif::Collection part(std::size_t number) const {
    iiif::Collection collection{.address = listed_.record.address,
                                .part = number,
                                .description = description_of_part(number),
                                .members = members_of(number)};
    collection.cover = collection.members.front().cover;
    return collection;
  }

 private:
  using Entry = CollectionIndex::Member;

  [[nodiscard]] const CollectionIndex& index() const { return *listed_.index; }

  [[nodiscard]] std::span<const Entry> stretch(std::size_t number) const {
    const auto rest = std::span(index().members).subspan((number - 1) * members_a_part);
    return rest.first(std::min(members_a_part, rest.size()));
  }

  static iiif::Description description_of(const store::Collection& collection,
                                          const CollectionIndex::Facts& facts) {
    iiif::Description description = store::presented(collection.description);
    if (is_multi_part(collection, facts)) description.behaviour.emplace_back("multi-part");
    return description;
  }

  [[nodiscard]] iiif::Description description_of_part(std::size_t number) const {
    const auto title_of = [&](const Entry& entry) {
      return entry.book_id.empty()
                 ? store::collection_at(*catalogue_, entry.path).description.title
                 : store::listed_book(*catalogue_, entry.book_id).source.description.title;
    };
    const auto entries = stretch(number);
    return {.label = {{"", title_of(entries.front()) + " – " + title_of(entries.back())}}};
  }

  [[nodiscard]] CollectionIndex::Cover cover_of(const Entry& entry) const {
    return entry.book_id.empty() ? index().descendant(entry.path).cover
                                 : CollectionIndex::Cover{entry.book_id};
  }

  [[nodiscard]] iiif::Canvas canvas_for(const CollectionIndex::Cover& cover) const {
    iiif::Canvas canvas = store::canvas_of(page_of(*catalogue_, cover));
    canvas.restriction =
        restrictions_->as_catalogued(store::listed_book(*catalogue_, cover.book_id));
    return canvas;
  }

  [[nodiscard]] std::vector<iiif::Collection::Member> members_of(std::size_t number) const {
    std::vector<iiif::Collection::Member> members;
    for (const Entry& entry : stretch(number)) {
      iiif::Collection::Member member{.book_id = entry.book_id,
                                      .cover = canvas_for(cover_of(entry))};
      if (entry.book_id.empty()) {
        const store::Collection inner = store::collection_at(*catalogue_, entry.path);
        member.address = inner.address;
        member.description = description_of(inner, index().descendant(entry.path));
      } else {
        member.description =
            store::presented(store::listed_book(*catalogue_, entry.book_id).source.description);
        // A hundred summaries would make the list long, and viewers show none of them.
        member.description.summary.clear();
      }
      members.push_back(std::move(member));
    }
    return members;
  }

  const store::Snapshot* catalogue_;
  const BookRestrictions* restrictions_;
  ListedCollection listed_;
};

}  // namespace

Revision library_revision(const Context& context) {
  return context.read([](const store::Snapshot& now) { return library_revision(now); });
}

iiif::Collection presented_collection(const Context& context, const Principal& principal,
                                      CollectionIndexCache& indexes, const std::string& name,
                                      std::size_t part) {
  require(principal, Action::describe);
  return context.read([&](const store::Snapshot& now) {
    ListedCollection listed = listed_collection(now, indexes, name);
    name_library(context, listed.record);
    const CollectionPresenter presenter(now, *context.restrictions, std::move(listed));
    if (part > presenter.part_count())
      fail(Fault::not_found, "The collection \"{}\" has no part {}.", printable(name), part);
    return part == 0 ? presenter.whole() : presenter.part(part);
  });
}

}  // namespace platen::services
