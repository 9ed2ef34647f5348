#include "store/contents/merge.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "store/contents/entries.hpp"
#include "store/contents/given.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

void renumber(Place& place, const std::multimap<std::string_view, const Place*>& renumbered) {
  const auto [first, last] = renumbered.equal_range(place.page_id);
  for (auto each = first; each != last; ++each) {
    const Place& now = *each->second;
    if (now.box == place.box && (!now.box.empty() || now.line == place.line)) place = now;
  }
}

/// 0 if they are not the same one.
int likeness(const Boundary& before, const Boundary& now) {
  if (before.given) return likeness_to_given(before, now);
  const bool is_issue = now.kind == BoundaryKind::issue;
  if (is_issue != (before.kind == BoundaryKind::issue)) return 0;
  if (before.place.is_same_line(now.place)) return 4;
  if (search_terms(before.title) == search_terms(now.title)) return 3;
  // One OCR may have lost the first line of a headline.
  const bool is_near = std::abs(before.place.line - now.place.line) <= (is_issue ? 10 : 2) &&
                       std::abs(before.place.box.y - now.place.box.y) < 0.1;
  return is_near ? 2 : 0;
}

/// For each boundary that is found, the number of its start, or 0.
std::vector<std::uint32_t> match(const std::vector<ArticleStart>& starts,
                                 std::span<const Boundary> found) {
  std::multimap<std::string_view, const ArticleStart*> by_page;
  for (const ArticleStart& start : starts) {
    if (start.was_ever_found()) by_page.emplace(start.found.place.page_id, &start);
  }
  std::vector<std::uint32_t> numbers(found.size());
  for (const int least : {4, 3, 2}) {
    for (std::size_t i = 0; i < found.size(); ++i) {
      const auto [first, last] = by_page.equal_range(found[i].place.page_id);
      const auto same = std::find_if(first, last, [&](const auto& each) {
        return numbers[i] == 0 && likeness(each.second->found, found[i]) >= least;
      });
      if (same == last) continue;
      numbers[i] = same->second->number;
      by_page.erase(same);
    }
  }
  return numbers;
}

/// Where a run may put no boundary, and the starts that it must leave as they are.
class Settled {
 public:
  Settled(const std::vector<ArticleStart>& starts, std::span<const Page> pages) {
    for (const Page& page : pages) indices_.emplace(page.id, page.index);
    for (const ContentsEntry& entry : table_of_contents(starts, pages)) {
      const ArticleDecisions& decided = entry.start->decided;
      if (entry.is_given()) {
        if (decided.is_verified) fixed_.insert(entry.start->number);
        continue;
      }
      if (decided.place) places_.push_back(*decided.place);
      if (!decided.is_verified) continue;
      fixed_.insert(entry.start->number);
      if (entry.start->kind() == BoundaryKind::issue) continue;
      if (entry.end) fixed_.insert(entry.end->number);
      spans_.emplace_back(position_of(entry.start->place()),
                          entry.end ? position_of(entry.end->place()) : Position{UINT32_MAX, 0});
    }
  }

  [[nodiscard]] bool fixes(const ArticleStart& start) const {
    return fixed_.contains(start.number);
  }
  [[nodiscard]] bool covers(const Boundary& boundary) const {
    const Position at = position_of(boundary.place);
    return std::ranges::any_of(
               spans_, [&](const auto& span) { return span.first <= at && at <= span.second; }) ||
           (boundary.kind != BoundaryKind::issue &&
            std::ranges::any_of(
                places_, [&](const Place& place) { return place.is_same_line(boundary.place); }));
  }

 private:
  using Position = std::pair<std::uint32_t, int>;

  [[nodiscard]] Position position_of(const Place& place) const {
    const auto index = indices_.find(place.page_id);
    return {index == indices_.end() ? UINT32_MAX : index->second, place.line};
  }

  std::map<std::string, std::uint32_t> indices_;
  std::set<std::uint32_t> fixed_;
  std::vector<Place> places_;
  std::vector<std::pair<Position, Position>> spans_;
};

}  // namespace

void merge_boundaries(std::vector<ArticleStart>& starts, std::span<const Boundary> found,
                      std::span<const Place> places, std::span<const Page> pages,
                      bool is_signed_off) {
  std::multimap<std::string_view, const Place*> renumbered;
  for (const Place& place : places) renumbered.emplace(place.page_id, &place);
  for (ArticleStart& start : starts) {
    if (!start.found.given) renumber(start.found.place, renumbered);
    if (start.decided.place) renumber(*start.decided.place, renumbered);
  }
  if (is_signed_off) return;
  if (has_given_contents(starts)) {
    for (ArticleStart& start : starts) start.is_found = is_still_given(start);
    return;
  }

  const Settled settled(starts, pages);
  const std::vector<std::uint32_t> numbers = match(starts, found);
  for (ArticleStart& start : starts) start.is_found = start.is_found && settled.fixes(start);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const Boundary& boundary = found[i];
    const bool is_free = !settled.covers(boundary);
    if (numbers[i] == 0 && is_free)
      starts.push_back({static_cast<std::uint32_t>(starts.size() + 1), boundary, true});
    if (numbers[i] == 0) continue;
    ArticleStart& start = starts[numbers[i] - 1];
    if (settled.fixes(start) || (!is_free && !start.decided.place)) continue;
    start.found = boundary;
    start.is_found = true;
  }
}

}  // namespace platen::store
