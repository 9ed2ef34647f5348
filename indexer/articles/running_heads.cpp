#include "indexer/articles/running_heads.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "indexer/articles/masthead.hpp"
#include "support/text/distance.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

enum class Edge { top, bottom };

/// The numbers of the lines in the leaf's outermost row, if that is near its edge.
std::vector<std::size_t> row_at(const PageLayout& layout, const Rect& leaf, Edge edge) {
  const auto depth_of = [&](const LayoutLine& line) {
    if (line.box.empty() || !leaf.holds_middle_of(line.box) || line.letters + line.digits == 0)
      return leaf.height;
    return edge == Edge::top ? line.box.middle_y() : leaf.height - line.box.middle_y();
  };
  Pixels least = leaf.height / 5;
  for (const LayoutLine& line : layout.lines) least = std::min(least, depth_of(line));
  std::vector<std::size_t> row;
  for (std::size_t i = 0; i < layout.lines.size() && least < leaf.height / 5; ++i) {
    if (static_cast<double>(depth_of(layout.lines[i]) - least) < 0.7 * layout.line_height)
      row.push_back(i);
  }
  return row;
}

std::vector<Numeral> numerals_in(const LayoutLine& line) {
  std::vector<std::string_view> words = split(line.text, ' ');
  std::erase_if(words, [](std::string_view word) { return search_terms(word).empty(); });
  std::vector<Numeral> numerals;
  for (std::size_t i = 0; i < words.size(); ++i) {
    // OCR may join a number in the middle of the head with what stands on both sides.
    const bool may_be_one = i == 0 || i + 1 == words.size() || 2 * line.capitals > line.letters;
    if (const auto numeral = may_be_one ? Numeral::in(words[i]) : std::nullopt)
      numerals.push_back(*numeral);
  }
  return numerals;
}

bool is_bare_number(const LayoutLine& line) {
  return Numeral::in(line.text).has_value();
}

std::u32string wording_of(const LayoutLine& line) {
  std::string all;
  for (const std::string& term : search_terms(line.text)) all += Numeral::in(term) ? "" : term;
  return letters_of(all.substr(0, 200));
}

/// A headline may be repeated as the running head of the next pages, but in smaller type.
bool repeats(const LayoutLine& line, const LayoutLine& other, Pixels page_height) {
  const std::u32string own = wording_of(line);
  return own.size() >= 4 && 30 * std::abs(line.box.y - other.box.y) < page_height &&
         10 * line.box.height < 14 * other.box.height &&
         5 * edit_distance(own, wording_of(other)) <= std::ssize(own);
}

bool counts_on(const LayoutLine& line, const LayoutLine& other, int pages) {
  return std::ranges::any_of(numerals_in(line), [&](const Numeral& own) {
    return std::ranges::any_of(numerals_in(other),
                               [&](const Numeral& next) { return own.leads_to(next, pages); });
  });
}

bool is_confirmed_nearby(std::span<const PageLayout> layouts, std::size_t index,
                         const LayoutLine& line) {
  const std::size_t end = std::min(index + running_head_reach + 1, layouts.size());
  for (std::size_t near = index - std::min(index, running_head_reach); near < end; ++near) {
    const PageLayout& layout = layouts[near];
    const int pages =
        (static_cast<int>(near) - static_cast<int>(index)) * static_cast<int>(layout.leaves.size());
    for (const Rect& leaf : layout.leaves) {
      for (const std::size_t other : row_at(layout, leaf, Edge::top)) {
        const LayoutLine& head = layout.lines[other];
        if (near != index && head.role != LineRole::masthead &&
            (repeats(line, head, leaf.height) || counts_on(line, head, pages)))
          return true;
      }
    }
  }
  return false;
}

bool has_rule_across_below(const PageLayout& layout, const Rect& leaf, const LayoutLine& line) {
  return std::ranges::any_of(layout.rules, [&](const Rect& rule) {
    const auto down = static_cast<double>(rule.middle_y() - line.box.middle_y());
    return 3 * shared_width(rule, leaf) > 2 * leaf.width && down > 0 &&
           down < 2 * layout.line_height;
  });
}

void mark_running_heads(std::span<PageLayout> layouts, std::size_t index, const Rect& leaf) {
  PageLayout& layout = layouts[index];
  const auto is_small = [&](const LayoutLine& line) {
    return static_cast<double>(line.box.height) < 1.4 * layout.line_height;
  };
  const std::vector<std::size_t> top = row_at(layout, leaf, Edge::top);
  const bool has_number =
      std::ranges::any_of(top, [&](std::size_t i) { return is_bare_number(layout.lines[i]); });
  for (const std::size_t i : top) {
    LayoutLine& line = layout.lines[i];
    const bool is_head =
        is_bare_number(line) ||
        (is_small(line) && (has_number || has_rule_across_below(layout, leaf, line))) ||
        is_confirmed_nearby(layouts, index, line);
    if (is_head && line.role == LineRole::text) line.role = LineRole::running_head;
  }
  for (const std::size_t i : row_at(layout, leaf, Edge::bottom)) {
    if (is_bare_number(layout.lines[i])) layout.lines[i].role = LineRole::running_head;
  }
}

}  // namespace

std::vector<Numeral> numerals_on(const PageLayout& layout, const Rect& leaf) {
  std::vector<Numeral> numerals;
  for (const Edge edge : {Edge::top, Edge::bottom}) {
    for (const std::size_t i : row_at(layout, leaf, edge)) {
      if (layout.lines[i].is_legible() && (edge == Edge::top || !layout.lines[i].is_long()))
        std::ranges::copy(numerals_in(layout.lines[i]), std::back_inserter(numerals));
    }
  }
  return numerals;
}

std::vector<store::Boundary> mark_heads(std::span<PageLayout> layouts) {
  std::vector<store::Boundary> issues = mark_mastheads(layouts);
  for (std::size_t index = 0; index < layouts.size(); ++index) {
    for (const Rect& leaf : layouts[index].leaves) mark_running_heads(layouts, index, leaf);
  }
  return issues;
}

}  // namespace platen::indexer
