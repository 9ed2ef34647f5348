#include <algorithm>

#include "indexer/articles/page_facts.hpp"
#include "indexer/articles/running_heads.hpp"

namespace platen::indexer {
namespace {

/// In leaves.
constexpr int witness_reach = 5;
constexpr int longest_gap = 12;

/// A printed page: a scan, or half of one.
struct Folio {
  std::size_t page = 0;
  std::vector<Numeral> readings;
  bool is_given = false;     ///< By a person, or by the book's files.
  bool is_inserted = false;  ///< A plate or the like, which the count may pass over.
  std::optional<Numeral> number;
};

std::vector<Folio> folios_of(std::span<const store::Page> pages,
                             std::span<const PageLayout> layouts, bool is_right_to_left,
                             std::span<const store::PageFacts> facts) {
  std::vector<Folio> folios;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    store::Page page = pages[i];
    page.proposed = facts[i];
    const std::string type = page.type();
    std::vector<Rect> leaves = layouts[i].leaves;
    if (is_right_to_left) std::ranges::reverse(leaves);
    for (const Rect& leaf : leaves) {
      Folio& folio = folios.emplace_back(Folio{i, numerals_on(layouts[i], leaf)});
      folio.is_inserted =
          type == "cover" || type == "plate" || type == "blank" || type == "advertisement";
      const auto given = leaves.size() == 1 ? Numeral::in(page.number()) : std::nullopt;
      folio.is_given = given.has_value();
      if (given) folio.readings = {*given};
    }
  }
  return folios;
}

/// The steps from one to the other, with and without what is inserted between.
std::array<int, 2> steps_between(std::span<const Folio> folios, int from, int to) {
  const auto between = folios.subspan(std::min(from, to) + 1, std::abs(to - from) - 1);
  const auto inserted = static_cast<int>(std::ranges::count_if(between, &Folio::is_inserted));
  return {to - from, to - from + (to > from ? -inserted : inserted)};
}

/// A near one counts twice. A single one further off may agree by chance.
int witnesses_for(std::span<const Folio> folios, int place, const Numeral& reading) {
  int witnesses = 0;
  for (int near = std::max(place - witness_reach, 0);
       near <= place + witness_reach && near < std::ssize(folios); ++near) {
    if (near == place) continue;
    const std::array<int, 2> steps = steps_between(folios, place, near);
    if (std::ranges::any_of(folios[near].readings, [&](const Numeral& other) {
          return reading.leads_to(other, steps[0]) || reading.leads_to(other, steps[1]);
        }))
      witnesses += std::abs(steps[1]) <= 2 ? 2 : 1;
  }
  return witnesses;
}

/// The first pages of a sequence have titles where the others have numbers. They are numbered if
/// the count leads back to 1 within them.
void count_back(std::span<Folio> before, Numeral number) {
  const auto counted = std::ssize(before) - std::ranges::count_if(before, &Folio::is_inserted);
  if (number.value - 1 > std::min<std::ptrdiff_t>(counted, longest_gap)) return;
  for (std::size_t place = before.size(); number.value > 1;) {
    Folio& folio = before[--place];
    if (folio.is_inserted) continue;
    --number.value;
    folio.number = number;
  }
}

/// Numbers the pages between two whose numbers leave no doubt.
void fill(std::span<Folio> folios, int from, int to) {
  Numeral next = folios[from].number.value_or(Numeral{});
  const Numeral last = folios[to].number.value_or(Numeral{});
  const auto [all, counted] = steps_between(folios, from, to);
  const bool counts_all = next.leads_to(last, all);
  if (all > longest_gap || (!counts_all && !next.leads_to(last, counted))) {
    count_back(folios.subspan(from + 1, all - 1), last);
    return;
  }
  for (Folio& folio : folios.subspan(from + 1, all - 1)) {
    if (!counts_all && folio.is_inserted) continue;
    ++next.value;
    folio.number = next;
  }
}

}  // namespace

void propose_numbers(std::span<const store::Page> pages, std::span<const PageLayout> layouts,
                     bool is_right_to_left, std::span<store::PageFacts> facts) {
  std::vector<Folio> folios = folios_of(pages, layouts, is_right_to_left, facts);
  int last_numbered = -1;
  for (int place = 0; place < std::ssize(folios); ++place) {
    Folio& folio = folios[place];
    int most = folio.is_given ? -1 : 1;
    for (const Numeral& reading : folio.readings) {
      const int witnesses = witnesses_for(folios, place, reading);
      if (witnesses <= most) continue;
      most = witnesses;
      folio.number = reading;
    }
    if (!folio.number) continue;
    if (last_numbered >= 0) {
      fill(folios, last_numbered, place);
    } else {
      count_back(std::span(folios).first(place), *folio.number);
    }
    last_numbered = place;
  }
  for (const Folio& folio : folios) {
    std::string& number = facts[folio.page].number;
    if (folio.number && !folio.is_given)
      number += (number.empty() ? "" : "–") + folio.number->text();
  }
}

}  // namespace platen::indexer
