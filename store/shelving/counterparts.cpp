#include "store/shelving/counterparts.hpp"

#include <algorithm>

#include "store/contents/given.hpp"

namespace platen::store {
namespace {

/// Whether two starts on one page are the same article, as they were found or given.
bool is_same_article(const ArticleStart& one, const ArticleStart& other) {
  const Boundary& a = one.found;
  const Boundary& b = other.found;
  if (one.was_ever_found() != other.was_ever_found()) return false;
  if (a.given && b.given)
    return a.title == b.title &&
           (a.place.box == b.place.box || a.place.box.overlap(b.place.box) > 0.5);
  if (!a.given && !b.given) return a.place.is_same_line(b.place);
  const ArticleDecisions& decided = (a.given ? other : one).decided;
  return !decided.place && !decided.is_shown &&
         (a.given ? likeness_to_given(a, b) : likeness_to_given(b, a)) >= 3;
}

}  // namespace

Counterparts::Counterparts(const std::vector<ArticleStart>& starts) {
  for (const ArticleStart& start : starts) {
    as_found_.emplace(start.found.place.page_id, start.number);
    as_listed_.emplace(start.place().page_id, start.number);
  }
}

ArticleStart* Counterparts::take(const ArticleStart& old, std::vector<ArticleStart>& starts) {
  for (const bool is_as_found : {true, false}) {
    const auto [first, last] = is_as_found ? as_found_.equal_range(old.found.place.page_id)
                                           : as_listed_.equal_range(old.place().page_id);
    const auto same = std::find_if(first, last, [&](const auto& each) {
      const ArticleStart& start = starts[each.second - 1];
      const bool is_alike =
          (start.found.kind == BoundaryKind::issue) == (old.found.kind == BoundaryKind::issue);
      if (!is_alike || taken_.contains(start.number)) return false;
      if (is_as_found) return is_same_article(start, old);
      return start.is_listed() && old.is_listed() && !start.found.given && !old.found.given &&
             start.place().is_same_line(old.place());
    });
    if (same == last) continue;
    taken_.insert(same->second);
    return &starts[same->second - 1];
  }
  return nullptr;
}

}  // namespace platen::store
