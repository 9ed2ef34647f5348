#include "store/contents/entries.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

namespace platen::store {

bool belongs_to_articles(std::string_view page_type) {
  return page_type != "advertisement" && page_type != "blank" && page_type != "cover" &&
         page_type != "color card";
}

std::string article_id(std::string_view book_id, const ArticleStart& start) {
  return fmt::format("{}-{}", book_id, start.number);
}

void recall(std::vector<ArticleStart>& starts, std::int64_t number) {
  if (number >= 1 && number <= std::ssize(starts))
    starts[number - 1].is_found = starts[number - 1].was_ever_found();
}

std::vector<ContentsEntry> table_of_contents(std::span<const ArticleStart> starts,
                                             std::span<const Page> pages) {
  if (starts.empty()) return {};
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < pages.size(); ++i) places.emplace(pages[i].id, i);
  std::vector<ContentsEntry> table;
  for (const ArticleStart& start : starts) {
    const auto page = places.find(start.place().page_id);
    if (start.is_listed() && page != places.end())
      table.push_back({.start = &start, .first_page = page->second});
  }
  std::ranges::stable_sort(table, {}, [](const ContentsEntry& entry) {
    return std::tuple(entry.first_page,
                      entry.start->kind() == BoundaryKind::issue && entry.start->place().opens_page
                          ? -1
                          : entry.start->place().line);
  });
  const ArticleStart* issue = nullptr;
  for (auto entry = table.begin(); entry != table.end(); ++entry) {
    const bool is_issue = entry->start->kind() == BoundaryKind::issue;
    if (is_issue) issue = entry->start;
    entry->issue = is_issue ? nullptr : issue;
    const auto end = std::find_if(entry + 1, table.end(), [&](const ContentsEntry& later) {
      return !is_issue || later.start->kind() == BoundaryKind::issue;
    });
    std::size_t last = pages.size() - 1;
    if (end != table.end()) {
      entry->end = end->start;
      last = end->first_page -
             (end->start->place().opens_page && end->first_page > entry->first_page ? 1 : 0);
    }
    while (!is_issue && last > entry->first_page && !belongs_to_articles(pages[last].type()))
      --last;
    entry->last_page = last;
  }
  return table;
}

}  // namespace platen::store
