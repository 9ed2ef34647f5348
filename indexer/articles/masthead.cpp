#include "indexer/articles/masthead.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "indexer/articles/numerals.hpp"
#include "store/contents/table.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

/// As search terms.
constexpr auto issue_words = std::to_array<std::string_view>(
    {"no", "nr", "nro", "num", "number", "nummer", "numero", "vol", "volume", "band", "heft",
     "stuck", "jahrgang", "tome", "annee", "anno", "ano"});

struct Head {
  std::size_t sheet = 0;
  Rect leaf;
  const SetLine* banner = nullptr;
  std::vector<const SetLine*> dateline;
  bool has_year = false;
  bool has_number = false;

  [[nodiscard]] std::vector<std::string> wording() const {
    return banner ? search_terms(banner->text) : std::vector<std::string>{};
  }
};

bool names_year(const SetLine& line) {
  return std::ranges::any_of(search_terms(line.text), [](const std::string& term) {
    const auto year = Numeral::in(term);
    return year && year->value >= 1600 && year->value < 2100;
  });
}

bool names_number(const SetLine& line) {
  const std::vector<std::string> terms = search_terms(line.text);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (std::ranges::count(issue_words, terms[i]) == 0) continue;
    if ((i + 1 < terms.size() && Numeral::in(terms[i + 1])) || (i > 0 && Numeral::in(terms[i - 1])))
      return true;
  }
  return line.text.starts_with("№") && line.digits > 0;
}

/// Where the first paragraph begins: four long lines, each close under the last.
Pixels top_of_body(const Sheet& sheet, const Rect& leaf) {
  Pixels top = leaf.height;
  std::size_t run = 0;
  for (std::size_t i = 0; i < sheet.lines.size(); ++i) {
    const SetLine& line = sheet.lines[i];
    const bool is_prose = line.is_long() && leaf.holds_middle_of(line.box) &&
                          std::abs(line.letter_width() / sheet.letter_width - 1) < 0.3;
    run = is_prose ? run + 1 : 0;
    if (run >= 4) top = std::min(top, sheet.lines[i - 3].box.y);
  }
  return top;
}

Head head_of(const Sheet& sheet, const Rect& leaf) {
  Head head{.leaf = leaf};
  const auto is_high = [&](const SetLine& line) {
    return leaf.holds_middle_of(line.box) && 3 * line.box.y < leaf.height;
  };
  for (const SetLine& line : sheet.lines) {
    const bool is_banner = is_high(line) && line.letters >= 5 && 4 * line.box.width > leaf.width &&
                           line.letter_width() > 2.2 * sheet.letter_width &&
                           static_cast<double>(line.box.height) > 1.5 * sheet.line_height;
    if (is_banner && (!head.banner || line.letter_width() > head.banner->letter_width()))
      head.banner = &line;
  }
  const Pixels body = top_of_body(sheet, leaf);
  for (const SetLine& line : sheet.lines) {
    // Subscription terms may stand in small type on both sides of the banner.
    const bool is_beside =
        head.banner && 2 * shared_width(line.box, head.banner->box) < line.box.width;
    if (head.banner && line.is_long() && !is_beside && line.box.y >= body &&
        line.box.bottom() < head.banner->box.y)
      return {};
  }
  Pixels end = body;
  if (head.banner)
    end = std::max<Pixels>(body, head.banner->box.bottom() + std::llround(6 * sheet.line_height));
  for (const SetLine& line : sheet.lines) {
    const bool is_prose =
        line.box.y >= body && line.is_long() && line.letter_width() < 1.25 * sheet.letter_width;
    if (!is_high(line) || line.box.middle_y() > end || is_prose || &line == head.banner) continue;
    const bool has_year = names_year(line);
    const bool has_number = names_number(line);
    // It is one row, or two that follow each other.
    const bool is_apart = !head.dateline.empty() &&
                          static_cast<double>(std::abs(line.box.y - head.dateline.front()->box.y)) >
                              3 * sheet.line_height;
    if ((!has_year && !has_number) || is_apart) continue;
    head.dateline.push_back(&line);
    head.has_year |= has_year;
    head.has_number |= has_number;
  }
  std::ranges::sort(head.dateline, {}, [](const SetLine* line) { return line->box.x; });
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

store::Boundary mark(Sheet& sheet, const Head& head, std::vector<std::string> evidence) {
  Pixels bottom = head.banner ? head.banner->box.bottom() : 0;
  std::vector<std::string_view> words;
  for (const SetLine* line : head.dateline) {
    bottom = std::max(bottom, line->box.bottom());
    words.push_back(line->text);
  }
  if (words.empty()) words.push_back(head.banner->text);
  for (SetLine& line : sheet.lines) {
    if (head.leaf.holds_middle_of(line.box) && line.box.middle_y() < bottom)
      line.role = LineRole::masthead;
  }
  const auto first = std::ranges::find_if(
      sheet.lines, [&](const SetLine& line) { return head.leaf.holds_middle_of(line.box); });
  return {store::BoundaryKind::issue, sheet.place_of(static_cast<int>(first - sheet.lines.begin())),
          fmt::format("{}", fmt::join(words, " ")), std::move(evidence)};
}

}  // namespace

std::vector<store::Boundary> mark_mastheads(std::span<Sheet> sheets) {
  std::vector<Head> heads;
  std::map<std::vector<std::string>, int> banners;
  for (std::size_t index = 0; index < sheets.size(); ++index) {
    const Sheet& sheet = sheets[index];
    // A title page has no text under its title.
    if (sheet.long_lines() < 8 || sheet.page.type == "advertisement") continue;
    for (const Rect& leaf : sheet.leaves) {
      heads.push_back(head_of(sheet, leaf));
      heads.back().sheet = index;
      if (heads.back().banner) ++banners[heads.back().wording()];
    }
  }
  std::vector<store::Boundary> issues;
  for (const Head& head : heads) {
    // A title that comes again and again is a masthead only with a date: it may head a department.
    const int alike = head.dateline.empty() ? 0 : banners[head.wording()];
    if (auto evidence = evidence_for(head, alike); !evidence.empty())
      issues.push_back(mark(sheets[head.sheet], head, std::move(evidence)));
  }
  return issues;
}

}  // namespace platen::indexer
