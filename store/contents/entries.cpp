#include "store/contents/entries.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include <fmt/core.h>

#include "store/contents/given.hpp"

namespace platen::store {
namespace {

using Entries = std::vector<ContentsEntry>;

bool is_issue(const ContentsEntry& entry) {
  return entry.start->kind() == BoundaryKind::issue;
}

void end_at(ContentsEntry& entry, const ContentsEntry* next, std::span<const Page> pages) {
  std::size_t last = pages.size() - 1;
  if (next != nullptr) {
    entry.end = next->start;
    last = next->first_page -
           (next->start->place().opens_page && next->first_page > entry.first_page ? 1 : 0);
  }
  while (!is_issue(entry) && last > entry.first_page && !belongs_to_articles(pages[last].type()))
    --last;
  entry.last_page = last;
}

/// Sorts the starts that runs have found or people have made, and lets each run up to the next.
void arrange_found(Entries& table, std::span<const Page> pages) {
  std::ranges::stable_sort(table, {}, [](const ContentsEntry& entry) {
    const Place& place = entry.start->place();
    return std::tuple(entry.first_page, is_issue(entry) && place.opens_page ? -1 : place.line);
  });
  const ArticleStart* issue = nullptr;
  for (auto entry = table.begin(); entry != table.end(); ++entry) {
    if (is_issue(*entry)) issue = entry->start;
    entry->parent = entry->issue = is_issue(*entry) ? nullptr : issue;
    entry->depth = entry->parent != nullptr ? 1 : 0;
    const auto end = std::find_if(entry + 1, table.end(), [&](const ContentsEntry& later) {
      return !is_issue(*entry) || is_issue(later);
    });
    end_at(*entry, end == table.end() ? nullptr : &*end, pages);
  }
}

/// Returns the listed ones of the entries that the files give, each with its parent. The entries
/// inside one that is left out move up.
Entries arrange_given(Entries all) {
  const auto given_of = [](const ContentsEntry& entry) {
    const std::optional<GivenEntry>& given = entry.start->found.given;
    return given ? std::pair(given->position, given->depth) : std::pair(0U, 0);
  };
  std::ranges::stable_sort(all, {}, given_of);
  Entries table;
  std::vector<std::size_t> open;
  for (ContentsEntry& entry : all) {
    while (!open.empty() && given_of(table[open.back()]).second >= given_of(entry).second)
      open.pop_back();
    if (!entry.start->is_listed() || !entry.is_given()) continue;
    if (!open.empty()) {
      const ContentsEntry& parent = table[open.back()];
      entry.parent = parent.start;
      entry.issue = is_issue(parent) ? parent.start : parent.issue;
    }
    entry.depth = static_cast<int>(open.size());
    open.push_back(table.size());
    table.push_back(std::move(entry));
  }
  return table;
}

/// Beside given contents, another start lies in no entry, and ends where a given one starts.
void end_at_given(Entries& found, const Entries& given, std::span<const Page> pages) {
  std::map<std::pair<bool, std::size_t>, const ContentsEntry*> firsts;
  for (const ContentsEntry& entry : given) {
    firsts.try_emplace({false, entry.first_page}, &entry);
    if (is_issue(entry)) firsts.try_emplace({true, entry.first_page}, &entry);
  }
  for (ContentsEntry& entry : found) {
    entry.parent = entry.issue = nullptr;
    entry.depth = 0;
    const auto next = firsts.upper_bound({is_issue(entry), entry.first_page});
    if (next != firsts.end() && next->first.first == is_issue(entry) &&
        next->second->first_page <= entry.last_page)
      end_at(entry, next->second, pages);
  }
}

/// Puts each of `others`, which are sorted by page, before the first top entry on a later page.
Entries interleaved(Entries table, Entries others) {
  if (others.empty()) return table;
  Entries all;
  auto other = others.begin();
  for (ContentsEntry& entry : table) {
    for (; entry.depth == 0 && other != others.end() && other->first_page < entry.first_page;
         ++other)
      all.push_back(std::move(*other));
    all.push_back(std::move(entry));
  }
  std::move(other, others.end(), std::back_inserter(all));
  return all;
}

}  // namespace

bool is_target(std::string_view page_type) {
  return page_type == target_type || page_type == "color card";
}

bool belongs_to_articles(std::string_view page_type) {
  return page_type != "advertisement" && page_type != "blank" && page_type != "cover" &&
         !is_target(page_type);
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
  const auto given_entry = [&](const ArticleStart& start, const GivenEntry& given) {
    ContentsEntry entry{.start = &start};
    for (const Area& area : given.areas) {
      const auto page = places.find(area.page_id);
      if (page == places.end() || is_target(pages[page->second].type())) continue;
      if (entry.areas.empty()) entry.first_page = page->second;
      entry.last_page = page->second;
      entry.areas.push_back({page->second, area.box});
    }
    return entry;
  };
  Entries found;
  Entries given;
  Entries once_given;
  for (const ArticleStart& start : starts) {
    if (!start.found.given) {
      const auto page = places.find(start.place().page_id);
      if (start.is_listed() && page != places.end())
        found.push_back({.start = &start, .first_page = page->second});
    } else if (is_still_given(start)) {
      given.push_back(given_entry(start, *start.found.given));
    } else if (start.is_listed() && places.contains(start.found.place.page_id)) {
      ContentsEntry entry = given_entry(start, *start.found.given);
      if (entry.is_given()) once_given.push_back(std::move(entry));
    }
  }
  arrange_found(found, pages);
  given = arrange_given(std::move(given));
  if (!given.empty()) end_at_given(found, given, pages);
  std::ranges::stable_sort(once_given, {}, &ContentsEntry::first_page);
  return interleaved(interleaved(std::move(given), std::move(found)), std::move(once_given));
}

}  // namespace platen::store
