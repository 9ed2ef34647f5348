#pragma once

#include <fmt/format.h>

#include "store/books/tables.hpp"
#include "store/catalogue/catalogue.hpp"
#include "store/contents/entries.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/tables.hpp"
#include "tests/store/temporary_folder.hpp"

namespace platen::store {

inline Boundary given(std::string title, const std::vector<Area>& areas, int depth = 0) {
  const Area& first = areas.front();
  return {.place = {first.page_id, first.box, 0, first.box.empty()},
          .title = std::move(title),
          .evidence = {"mets.xml gives it"},
          .given = GivenEntry{0, depth, areas}};
}

/// Gives the entries their positions.
inline std::vector<Boundary> table(std::vector<Boundary> entries) {
  std::uint32_t position = 0;
  for (Boundary& entry : entries) {
    if (entry.given) entry.given->position = position++;
  }
  return entries;
}

inline Boundary found(std::string title, std::string page_id, int line) {
  return {.place = {std::move(page_id), {0.1, 0.1 + (line * 0.02), 0.3, 0.02}, line, line == 0},
          .title = std::move(title),
          .evidence = {"it is a headline"}};
}

/// Its pages are called after `page_prefix`, or else after the book: "a1", "a2" and so on.
inline ShelveBooks::Shelved book(const std::string& id, int pages,
                                 std::vector<Boundary> contents = {},
                                 const std::string& page_prefix = "") {
  ShelveBooks::Shelved shelved{id, {.path = id}, {}, std::move(contents)};
  for (int number = 1; number <= pages; ++number) {
    const std::string page = (page_prefix.empty() ? id : page_prefix) + std::to_string(number);
    shelved.pages.emplace_back(page,
                               Leaf{{.source = {page}, .fingerprint = page, .size = {100, 200}}});
  }
  return shelved;
}

/// A catalogue that a test fills with changes of its own.
struct Shelf {
  void shelve(ShelveBooks::Shelved shelved) {
    catalogue.apply({ShelveBooks{.books = {std::move(shelved)}, .steps = {illustrations_step}}});
  }

  /// Each decision is later than the one before.
  std::uint64_t decide(const std::string& book_id, Patch patch) {
    ++clock;
    return catalogue.apply(
        {.what = Decide{book_id, fmt::format("Decision {}", clock), {std::move(patch)}},
         .time = clock});
  }

  [[nodiscard]] Contents contents(const std::string& book_id) const {
    return catalogue.read([&](const Snapshot& now) { return contents_of(now, book_id); });
  }

  /// The numbers and titles in the book's table of contents, as they are while one is cited.
  [[nodiscard]] std::string titles(const std::string& book_id, std::int64_t cited = 0) const {
    std::vector<ArticleStart> starts = contents(book_id).starts;
    recall(starts, cited);
    const auto pages = catalogue.read([&](const Snapshot& now) { return pages_of(now, book_id); });
    std::vector<std::string> all;
    for (const ContentsEntry& entry : table_of_contents(starts, pages))
      all.push_back(fmt::format("{} {}", entry.start->number, entry.start->title()));
    return fmt::format("{}", fmt::join(all, ", "));
  }

  Folder folder;
  Catalogue catalogue{folder.path};
  Moment clock = 0;
};

}  // namespace platen::store
