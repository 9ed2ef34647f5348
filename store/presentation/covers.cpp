#include "store/presentation/covers.hpp"

#include <algorithm>

#include "store/contents/entries.hpp"
#include "store/pages/tables.hpp"

namespace platen::store {

bool is_target(const Page& page) {
  return is_target(page.type());
}

const Page& cover_among(const Book& book, std::span<const Page> pages) {
  if (const int named = book.source.cover;
      named >= 0 && named < std::ssize(pages) && !is_target(pages[named]))
    return pages[named];
  const auto first = std::ranges::find_if(pages, [](const Page& page) { return !is_target(page); });
  return first == pages.end() ? pages.front() : *first;
}

Page cover_of(const Snapshot& catalogue, const Book& book) {
  // Nearly always the first guess is right.
  std::vector<Page> guess = pages_of(catalogue, book.id, 1, std::max(book.source.cover, 0));
  if (!guess.empty() && !is_target(guess.front())) return std::move(guess.front());
  for (std::uint32_t index = 0; !(guess = pages_of(catalogue, book.id, 1, index)).empty();
       ++index) {
    if (!is_target(guess.front())) return std::move(guess.front());
  }
  return pages_of(catalogue, book.id, 1).at(0);
}

}  // namespace platen::store
