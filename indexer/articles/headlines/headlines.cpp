#include "indexer/articles/headlines/headlines.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "store/contents/entries.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t longest_headline = 6;

constexpr double least_to_continue = 0.35;

bool is_caption(const PageLayout& layout, const LayoutLine& line, const LinePlacement& placement) {
  const std::vector<std::string> terms = search_terms(line.text);
  if (!terms.empty() && (terms.front() == "fig" || terms.front() == "abb")) return true;
  return std::ranges::any_of(layout.page.pictures, [&](const store::PackPicture& picture) {
    if (picture.box.empty()) return false;
    Rect box = picture.box.on(layout.page.size);
    const bool is_small = static_cast<double>(line.box.height) < 1.15 * layout.line_height;
    if (placement.rule_above == 0 && is_small) box.height += std::llround(2 * layout.line_height);
    return box.holds_middle_of(line.box);
  });
}

std::vector<std::string> evidence_for(const LayoutLine& line, const LinePlacement& placement,
                                      double score) {
  std::vector<std::string> evidence{fmt::format("the line scores {:.2f} as a headline", score)};
  if (const double size = line.letter_width() / placement.letter_width; size >= 1.15)
    evidence.push_back(
        fmt::format("its letters are {:.1f} times as wide as those of the text", size));
  if (2 * line.capitals > line.letters) evidence.emplace_back("it is in capitals");
  if (placement.is_centred) evidence.emplace_back("it is centred in its column");
  if (placement.rule_above > 0) evidence.emplace_back("a dividing rule stands above it");
  if (placement.above < 0) {
    evidence.emplace_back("it heads its column");
  } else if (placement.space_above >= 1.4) {
    evidence.emplace_back("there is space above it");
  }
  return evidence;
}

void append_line(std::string& text, const std::string& line) {
  const std::string_view broken = iiif::before_hyphen(text);
  if (!broken.empty() && !starts_capitalised(line)) {
    text.resize(broken.size());
  } else if (broken.empty() && !text.empty()) {
    text += ' ';
  }
  text += line;
}

}  // namespace

std::vector<LinePlacement> placements_for_headlines(const PageLayout& layout) {
  const std::string& type = layout.page.type;
  const bool has_boxes =
      std::ranges::any_of(layout.lines, [](const LayoutLine& line) { return !line.box.empty(); });
  if (!has_boxes || layout.long_lines() < 4 || layout.lines.size() > most_lines ||
      type == "plate" || !store::belongs_to_articles(type))
    return {};
  return placements_of(layout);
}

std::vector<Headline> headlines_on(const PageLayout& layout,
                                   const std::vector<LinePlacement>& placements,
                                   const HeadlineModel& model, double threshold) {
  if (placements.empty()) return {};
  const std::vector<Features> features = features_of(layout, placements);
  std::vector<HeadlineModel::Probabilities> probabilities(features.size());
  std::vector<int> starts;
  for (int i = 0; i < std::ssize(probabilities); ++i) {
    const LayoutLine& line = layout.lines[i];

    if (!features[i].empty() && line.is_legible() && !is_caption(layout, line, placements[i]))
      probabilities[i] = model.predict(features[i]);
    if (probabilities[i].starts >= threshold) starts.push_back(i);
  }
  std::ranges::stable_sort(starts, {}, [&](int i) { return layout.lines[i].box.y; });

  std::vector<Headline> headlines;
  std::vector<bool> is_taken(probabilities.size());
  for (const int start : starts) {
    if (is_taken[start]) continue;
    const double score = std::round(100 * probabilities[start].starts) / 100;
    Headline& headline = headlines.emplace_back(Headline{
        .score = score, .evidence = evidence_for(layout.lines[start], placements[start], score)});
    for (int i = start; i >= 0 && headline.lines.size() < longest_headline;
         i = placements[i].below) {
      if (is_taken[i] || (i != start && probabilities[i].continues < least_to_continue)) break;
      is_taken[i] = true;
      headline.lines.push_back(i);
      headline.box = iiif::united(headline.box, layout.lines[i].box);
      append_line(headline.text, layout.lines[i].text);
    }
  }
  std::ranges::sort(headlines, {}, [](const Headline& headline) { return headline.lines.front(); });
  return headlines;
}

}  // namespace platen::indexer
