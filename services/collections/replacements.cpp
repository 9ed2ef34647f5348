#include "services/collections/replacements.hpp"

#include "services/permitted.hpp"
#include "store/books/tables.hpp"
#include "store/collections/tables.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/side.hpp"

namespace platen::services {
namespace {

std::optional<store::Book> divided_book(const store::Snapshot& catalogue, std::string_view id) {
  auto book = store::find_book(catalogue, id);
  while (book && !book->successor.empty()) book = store::find_book(catalogue, book->successor);
  return book && !book->divided_into.empty() ? book : std::nullopt;
}

}  // namespace

std::optional<store::Collection> collection_in_place_of(const Context& context,
                                                        const Principal& principal,
                                                        std::string_view book_id) {
  require(principal, Action::describe);
  return context.read([&](const store::Snapshot& now) -> std::optional<store::Collection> {
    const auto book = divided_book(now, book_id);
    if (!book) return std::nullopt;
    // Its id is an address too, should it have no record.
    return store::cited_collection(now, book->divided_into)
        .value_or(store::Collection{.id = book->divided_into, .address = book->divided_into});
  });
}

std::optional<std::string> canvas_in_place_of(const Context& context, const Principal& principal,
                                              std::string_view book_id, std::int64_t article) {
  const auto place = context.read([&](const store::Snapshot& now) -> std::optional<store::Place> {
    const auto book = divided_book(now, book_id);
    if (!book) return std::nullopt;
    const std::int64_t number = store::cited_article(now, book_id, article);
    const std::vector<store::ArticleStart> starts = store::contents_of(now, book->id).starts;
    if (number < 1 || number > std::ssize(starts)) return std::nullopt;
    return starts[number - 1].place();
  });
  if (!place) return std::nullopt;
  const store::Page page = permitted_page(context, principal, Action::read, place->page_id);
  return store::side_at(page, place->box.on(page.leaf.scan.size)).id();
}

std::optional<std::string> book_in_place_of(const Context& context, const Principal& principal,
                                            const std::string& collection_name) {
  require(principal, Action::describe);
  const auto book = context.read(
      [&](const store::Snapshot& now) { return book_in_place_of(now, collection_name); });
  return book ? std::optional(book->id) : std::nullopt;
}

}  // namespace platen::services
