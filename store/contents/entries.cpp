#include "store/contents/entries.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

namespace platen::store {

bool belongs_to_works(std::string_view page_type) {
  return page_type != "advertisement" && page_type != "blank" && page_type != "cover" &&
         page_type != "color card";
}

std::string article_id(std::string_view book_id, const Mark& mark) {
  return fmt::format("{}-{}", book_id, mark.number);
}

void recall(std::vector<Mark>& marks, std::int64_t number) {
  if (number >= 1 && number <= std::ssize(marks))
    marks[number - 1].is_found = marks[number - 1].was_ever_found();
}

std::vector<Entry> table_of(std::span<const Mark> marks, std::span<const Page> pages) {
  if (marks.empty()) return {};
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < pages.size(); ++i) places.emplace(pages[i].id, i);
  std::vector<Entry> table;
  for (const Mark& mark : marks) {
    const auto page = places.find(mark.place().page_id);
    if (mark.is_listed() && page != places.end())
      table.push_back({.mark = &mark, .first_page = page->second});
  }
  std::ranges::stable_sort(table, {}, [](const Entry& entry) {
    return std::tuple(entry.first_page,
                      entry.mark->kind() == BoundaryKind::issue && entry.mark->place().opens_page
                          ? -1
                          : entry.mark->place().line);
  });
  const Mark* issue = nullptr;
  for (auto entry = table.begin(); entry != table.end(); ++entry) {
    const bool is_issue = entry->mark->kind() == BoundaryKind::issue;
    if (is_issue) issue = entry->mark;
    entry->issue = is_issue ? nullptr : issue;
    const auto end = std::find_if(entry + 1, table.end(), [&](const Entry& later) {
      return !is_issue || later.mark->kind() == BoundaryKind::issue;
    });
    std::size_t last = pages.size() - 1;
    if (end != table.end()) {
      entry->end = end->mark;
      last = end->first_page -
             (end->mark->place().opens_page && end->first_page > entry->first_page ? 1 : 0);
    }
    while (!is_issue && last > entry->first_page && !belongs_to_works(pages[last].type())) --last;
    entry->last_page = last;
  }
  return table;
}

}  // namespace platen::store
