#include "indexer/articles/masthead.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "indexer/text/numerals.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

/// As search terms.
constexpr auto issue_words = std::to_array<std::string_view>(
    {"no", "nr", "nro", "num", "number", "nummer", "numero", "vol", "volume", "band", "heft",
     "stuck", "jahrgang", "tome", "annee", "anno", "ano"});

struct Head {
  std::size_t page = 0;
  Rect leaf;
  const LayoutLine* banner = nullptr;
  std::vector<const LayoutLine*> dateline;
  bool has_year = false;
  bool has_number = false;

  [[nodiscard]] std::vector<std::string> wording() const {
    return banner ? search_terms(banner->text) : std::vector<std::string>{};
  }
};

bool names_year(const LayoutLine& line) {
  return std::ranges::any_of(search_terms(line.text), [](const std::string& term) {
    const auto year = Numeral::in(term);
    return year && year->value >= 1600 && year->value < 2100;
  });
}

/// An address has "No. 3" too, but at its end.
bool names_number(const LayoutLine& line) {
  const std::vector<std::string> terms = search_terms(line.text);
  for (std::size_t i = 0; i < terms.size() && (i < 2 || names_year(line)); ++i) {
    if (std::ranges::count(issue_words, terms[i]) == 0) continue;
    const bool is_before =
        i + 1 < terms.size() && Numeral::in(terms[i + 1]) && (i == 0 || names_year(line));
    if (is_before || (i > 0 && Numeral::in(terms[i - 1]))) return true;
  }
  return false;
}

/// For each line, whether it is in a paragraph: four long ones in the type of the text, or what
/// follows them at once.
std::vector<bool> prose_in(const PageLayout& layout) {
  std::vector<bool> is_prose(layout.lines.size());
  std::ptrdiff_t run = 0;
  for (auto line = layout.lines.begin(); line != layout.lines.end(); ++line) {
    const bool is_plain = line->letter_width() < 1.25 * layout.letter_width;
    const auto place = is_prose.begin() + (line - layout.lines.begin());
    *place = run >= 4 && is_plain;
    run = line->is_long() && is_plain ? run + 1 : 0;
    if (run == 4) std::fill(place - 3, place + 1, true);
  }
  return is_prose;
}

const LayoutLine* banner_of(const PageLayout& layout, const Rect& leaf) {
  const LayoutLine* banner = nullptr;
  for (const LayoutLine& line : layout.lines) {
    const bool is_banner = leaf.holds_middle_of(line.box) && 3 * line.box.y < leaf.height &&
                           line.letters >= 5 && 4 * line.box.width > leaf.width &&
                           line.letter_width() > 2.2 * layout.letter_width &&
                           static_cast<double>(line.box.height) > 1.5 * layout.line_height;
    if (is_banner && (!banner || line.box.size().area() > banner->box.size().area()))
      banner = &line;
  }
  return banner;
}

Head head_of(const PageLayout& layout, const Rect& leaf) {
  Head head{.leaf = leaf, .banner = banner_of(layout, leaf)};
  const std::vector<bool> is_prose = prose_in(layout);
  const Rect banner = head.banner ? head.banner->box : Rect{};
  // Terms of subscription may stand in small type beside the banner, and under it.
  Pixels end = head.banner
                   ? std::min<Pixels>(banner.bottom() + std::llround(12 * layout.line_height),
                                      2 * leaf.height / 5)
                   : leaf.height / 3;
  std::vector<const LayoutLine*> apart;
  for (std::size_t i = 0; i < layout.lines.size(); ++i) {
    const LayoutLine& line = layout.lines[i];
    if (!leaf.holds_middle_of(line.box) || &line == head.banner) continue;
    const bool is_under_banner =
        head.banner == nullptr || shared_width(line.box, banner) > -banner.width / 3;
    const bool is_small_print = line.is_long() && line.letter_width() < 0.9 * layout.letter_width;
    if (!is_prose[i] && is_under_banner && !is_small_print) apart.push_back(&line);
    if (is_prose[i] && !head.banner) end = std::min(end, line.box.y);
    if (is_prose[i] && line.box.bottom() < banner.y &&
        2 * shared_width(line.box, banner) > line.box.width)
      return {};
  }
  std::erase_if(apart, [&](const LayoutLine* line) { return line->box.middle_y() > end; });
  std::ranges::stable_sort(apart, {}, [](const LayoutLine* line) { return line->box.y; });
  auto anchor =
      std::ranges::find_if(apart, [](const LayoutLine* line) { return names_year(*line); });
  if (anchor == apart.end())
    anchor =
        std::ranges::find_if(apart, [](const LayoutLine* line) { return names_number(*line); });
  if (anchor == apart.end()) return head;
  for (const LayoutLine* line : apart) {
    const auto apart_by =
        static_cast<double>(std::abs(line->box.middle_y() - (*anchor)->box.middle_y()));
    if (apart_by > layout.line_height &&
        (apart_by > 4 * layout.line_height || !names_number(*line)))
      continue;
    if (line != *anchor && line->is_long() && line->letter_width() < layout.letter_width) continue;
    head.dateline.push_back(line);
    head.has_year |= names_year(*line);
    head.has_number |= names_number(*line);
  }
  std::ranges::stable_sort(head.dateline, {}, [](const LayoutLine* line) { return line->box.x; });
  return head;
}

/// Empty if it is no masthead.
std::vector<std::string> evidence_for(const Head& head, int banners_alike) {
  std::vector<std::string> evidence;
  const bool has_dateline = head.has_year && head.has_number;
  if (head.banner &&
      (has_dateline || (banners_alike > 1) || head.has_number || head.dateline.size() > 1)) {
    evidence.push_back(
        fmt::format("the masthead \"{}\" stands at the top in large type", head.banner->text));
    if (banners_alike > 1)
      evidence.push_back(fmt::format("the volume has it {} times", banners_alike));
  } else if (has_dateline && 8 * head.dateline.front()->box.y > head.leaf.height) {
    // OCR often takes an ornate masthead for a picture. A running head would stand higher.
    evidence.emplace_back("there is room for a masthead above all the text");
  }
  if (!evidence.empty() && head.has_number)
    evidence.emplace_back("a line there gives the number of an issue");
  if (!evidence.empty() && head.has_year) evidence.emplace_back("a line there gives a year");
  return evidence;
}

store::Boundary mark(PageLayout& layout, const Head& head, std::vector<std::string> evidence) {
  Pixels bottom = head.banner ? head.banner->box.bottom() : 0;
  std::vector<std::string_view> words;
  for (const LayoutLine* line : head.dateline) {
    bottom = std::max(bottom, line->box.bottom());
    words.push_back(line->text);
  }
  if (words.empty()) words.push_back(head.banner->text);
  for (LayoutLine& line : layout.lines) {
    if (head.leaf.holds_middle_of(line.box) && line.box.middle_y() < bottom)
      line.role = LineRole::masthead;
  }
  const auto first = std::ranges::find_if(
      layout.lines, [&](const LayoutLine& line) { return head.leaf.holds_middle_of(line.box); });
  return {store::BoundaryKind::issue,
          layout.place_of(static_cast<int>(first - layout.lines.begin())),
          fmt::format("{}", fmt::join(words, " ")), std::move(evidence)};
}

}  // namespace

std::vector<store::Boundary> mark_mastheads(std::span<PageLayout> layouts) {
  std::vector<Head> heads;
  std::map<std::vector<std::string>, int> banners;
  for (std::size_t index = 0; index < layouts.size(); ++index) {
    const PageLayout& layout = layouts[index];
    // A title page has no text under its title.
    if (layout.long_lines() < 8 || layout.page.type == "advertisement") continue;
    for (const Rect& leaf : layout.leaves) {
      heads.push_back(head_of(layout, leaf));
      heads.back().page = index;
      if (heads.back().banner) ++banners[heads.back().wording()];
    }
  }
  std::vector<store::Boundary> issues;
  for (const Head& head : heads) {
    // A title that comes again and again is a masthead only with a date: it may head a department.
    const int alike = head.dateline.empty() ? 0 : banners[head.wording()];
    if (auto evidence = evidence_for(head, alike); !evidence.empty())
      issues.push_back(mark(layouts[head.page], head, std::move(evidence)));
  }
  return issues;
}

}  // namespace platen::indexer
