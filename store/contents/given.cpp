#include "store/contents/given.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <unordered_map>

#include <fmt/core.h>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

/// The `position` of an entry that the files no longer give.
constexpr std::uint32_t no_position = UINT32_MAX;

std::string spaced_words(std::string_view title) {
  std::string words = " ";
  for (const std::string& term : search_terms(title)) words.append(term).append(" ");
  return words;
}

std::string key_of(const std::string& page_id, const PageBox& box) {
  return fmt::format("{} {} {} {} {};", page_id, box.x, box.y, box.width, box.height);
}

std::string start_key(const Boundary& entry) {
  return key_of(entry.place.page_id, entry.place.box);
}

std::string areas_key(const Boundary& entry) {
  std::string key;
  if (!entry.given) return key;
  for (const Area& area : entry.given->areas) key += key_of(area.page_id, area.box);
  return key;
}

int depth_of(const Boundary& entry) {
  return entry.given ? entry.given->depth : 0;
}

/// A start that a person has placed or merged away stays that person's, and so does a title that a
/// person has verified.
bool may_take_over(const Boundary& entry, const ArticleStart& start) {
  const ArticleDecisions& decided = start.decided;
  return !decided.place && !decided.is_shown &&
         (!decided.is_verified || decided.title || start.found.title == entry.title);
}

/// Works out which start each given entry continues. No start goes to two entries.
class Numbering {
 public:
  using Key = std::function<std::string(const Boundary&)>;

  Numbering(const std::vector<ArticleStart>& starts, std::span<const Boundary> given)
      : given_(given), numbers_(given.size()), is_taken_(starts.size()) {
    for (const ArticleStart& start : starts) {
      if (start.found.given) {
        earlier_.push_back(&start);
      } else if (start.was_ever_found()) {
        found_.emplace(start.found.place.page_id, &start);
      }
    }
    std::ranges::stable_sort(earlier_, {}, [](const ArticleStart* start) {
      return start->found.given ? start->found.given->position : no_position;
    });
  }

  /// For each entry, the number of its start, or 0. The surest signs are tried first.
  std::vector<std::uint32_t> run() && {
    pair_by(true, [](const Boundary& entry) { return areas_key(entry) + entry.title; });
    pair_by(true, [](const Boundary& entry) { return start_key(entry) + entry.title; });
    pair_by(true, [](const Boundary& entry) { return entry.place.page_id + entry.title; });
    pair_unique_titles();
    // What now stands in the place of an entry that left earlier is another article.
    pair_by(false, areas_key);
    pair_by(false, [](const Boundary& entry) {
      return start_key(entry) + std::to_string(depth_of(entry));
    });
    pair_by(false, start_key);
    for (const int least : {4, 3, 2}) pair_with_found(least);
    return std::move(numbers_);
  }

 private:
  void pair(std::size_t entry, const ArticleStart& start) {
    numbers_[entry] = start.number;
    is_taken_[start.number - 1] = true;
  }

  /// Entries with the same key are paired in order. An empty key pairs nothing.
  void pair_by(bool includes_gone, const Key& key) {
    std::multimap<std::string, const ArticleStart*> free;
    for (const ArticleStart* start : earlier_) {
      if (!is_taken_[start->number - 1] && (includes_gone || is_still_given(*start)))
        free.emplace(key(start->found), start);
    }
    free.erase("");
    for (std::size_t i = 0; i < given_.size() && !free.empty(); ++i) {
      if (numbers_[i] != 0) continue;
      const std::string own = key(given_[i]);
      const auto same = free.lower_bound(own);
      if (same == free.end() || same->first != own) continue;
      pair(i, *same->second);
      free.erase(same);
    }
  }

  /// A title such as "Advertisement" does not tell which entry has moved.
  void pair_unique_titles() {
    if (earlier_.empty()) return;
    std::unordered_map<std::string_view, std::pair<int, int>> counts;
    for (const ArticleStart* start : earlier_) ++counts[start->found.title].first;
    for (const Boundary& entry : given_) ++counts[entry.title].second;
    pair_by(true, [&](const Boundary& entry) {
      return counts.at(entry.title) == std::pair(1, 1) ? entry.title : "";
    });
  }

  void pair_with_found(int least) {
    for (std::size_t i = 0; i < given_.size(); ++i) {
      const Boundary& entry = given_[i];
      // A headline at the start of both a section and its first article is the article's.
      const bool shares_start = i + 1 < given_.size() && given_[i + 1].kind == entry.kind &&
                                depth_of(given_[i + 1]) > depth_of(entry) &&
                                given_[i + 1].place == entry.place;
      if (numbers_[i] != 0 || (least == 2 && shares_start)) continue;
      const auto [first, last] = found_.equal_range(entry.place.page_id);
      const auto same = std::find_if(first, last, [&](const auto& each) {
        return may_take_over(entry, *each.second) &&
               likeness_to_given(entry, each.second->found) >= least;
      });
      if (same == last) continue;
      pair(i, *same->second);
      found_.erase(same);
    }
  }

  std::span<const Boundary> given_;
  std::vector<std::uint32_t> numbers_;
  std::vector<bool> is_taken_;
  std::vector<const ArticleStart*> earlier_;  ///< The starts that files have given, in order.
  std::multimap<std::string_view, const ArticleStart*> found_;  ///< By their pages' ids.
};

}  // namespace

bool is_still_given(const ArticleStart& start) {
  return start.found.given && start.found.given->position != no_position;
}

bool has_given_contents(std::span<const ArticleStart> starts) {
  return std::ranges::any_of(starts, is_still_given);
}

std::vector<Boundary> given_contents(std::span<const ArticleStart> starts) {
  std::vector<Boundary> given;
  for (const ArticleStart& start : starts) {
    if (is_still_given(start)) given.push_back(start.found);
  }
  std::ranges::stable_sort(
      given, {}, [](const Boundary& entry) { return entry.given ? entry.given->position : 0; });
  return given;
}

int likeness_to_given(const Boundary& given, const Boundary& found) {
  if ((given.kind == BoundaryKind::issue) != (found.kind == BoundaryKind::issue) ||
      given.place.page_id != found.place.page_id)
    return 0;
  const PageBox& area = given.place.box;
  const PageBox& line = found.place.box;
  const bool is_inside = 2 * area.area_shared_with(line) > line.area();
  // A page may have several articles of one title.
  if (!area.empty() && !line.empty() && !is_inside) return 0;
  const std::string own = spaced_words(given.title);
  const std::string other = spaced_words(found.title);
  if (own.size() > 1 && other.size() > 1) {
    if (own == other) return 4;
    if (contains(own, other) || contains(other, own)) return 3;
  }
  constexpr double headline_height = 0.05;
  const bool opens_area =
      area.empty() ? found.place.opens_page : is_inside && line.y < area.y + headline_height;
  return opens_area ? 2 : 0;
}

void merge_given_contents(std::vector<ArticleStart>& starts, std::span<const Boundary> given,
                          bool is_signed_off) {
  const std::vector<std::uint32_t> numbers = Numbering(starts, given).run();
  for (ArticleStart& start : starts) {
    if (start.found.given) start.found.given->position = no_position;
    if (start.found.given || (!given.empty() && !is_signed_off)) start.is_found = false;
  }
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (numbers[i] == 0) starts.push_back({static_cast<std::uint32_t>(starts.size() + 1)});
    ArticleStart& start = numbers[i] == 0 ? starts.back() : starts[numbers[i] - 1];
    start.found = given[i];
    start.is_found = true;
  }
}

}  // namespace platen::store
