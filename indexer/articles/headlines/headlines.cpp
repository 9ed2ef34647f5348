#include "indexer/articles/headlines/headlines.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "store/contents/table.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t longest_headline = 6;

constexpr double least_to_continue = 0.35;

bool is_caption(const Sheet& sheet, const SetLine& line, const Setting& setting) {
  const std::vector<std::string> terms = search_terms(line.text);
  if (!terms.empty() && (terms.front() == "fig" || terms.front() == "abb")) return true;
  return std::ranges::any_of(sheet.page.pictures, [&](const store::PackPicture& picture) {
    if (picture.box.empty()) return false;
    Rect box = picture.box.on(sheet.page.size);
    const bool is_small = static_cast<double>(line.box.height) < 1.15 * sheet.line_height;
    if (setting.rule_above == 0 && is_small) box.height += std::llround(2 * sheet.line_height);
    return box.holds_middle_of(line.box);
  });
}

std::vector<std::string> evidence_for(const SetLine& line, const Setting& setting, double score) {
  std::vector<std::string> evidence{fmt::format("the line scores {:.2f} as a headline", score)};
  if (const double size = line.letter_width() / setting.letter_width; size >= 1.15)
    evidence.push_back(
        fmt::format("its letters are {:.1f} times as wide as those of the text", size));
  if (2 * line.capitals > line.letters) evidence.emplace_back("it is in capitals");
  if (setting.is_centred) evidence.emplace_back("it is centred in its column");
  if (setting.rule_above > 0) evidence.emplace_back("a dividing rule stands above it");
  if (setting.above < 0) {
    evidence.emplace_back("it heads its column");
  } else if (setting.space_above >= 1.4) {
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

std::vector<Setting> settings_for_headlines(const Sheet& sheet) {
  const std::string& type = sheet.page.type;
  const bool has_boxes =
      std::ranges::any_of(sheet.lines, [](const SetLine& line) { return !line.box.empty(); });
  if (!has_boxes || sheet.long_lines() < 4 || sheet.lines.size() > most_lines || type == "plate" ||
      !store::belongs_to_works(type))
    return {};
  return settings_of(sheet);
}

std::vector<Headline> headlines_on(const Sheet& sheet, const std::vector<Setting>& settings,
                                   const HeadlineModel& model, double threshold) {
  if (settings.empty()) return {};
  const std::vector<Features> features = features_of(sheet, settings);
  std::vector<HeadlineModel::Odds> odds(features.size());
  std::vector<int> starts;
  for (int i = 0; i < std::ssize(odds); ++i) {
    const SetLine& line = sheet.lines[i];

    if (!features[i].empty() && line.is_legible() && !is_caption(sheet, line, settings[i]))
      odds[i] = model.judge(features[i]);
    if (odds[i].starts >= threshold) starts.push_back(i);
  }
  std::ranges::stable_sort(starts, {}, [&](int i) { return sheet.lines[i].box.y; });

  std::vector<Headline> headlines;
  std::vector<bool> is_taken(odds.size());
  for (const int start : starts) {
    if (is_taken[start]) continue;
    const double score = std::round(100 * odds[start].starts) / 100;
    Headline& headline = headlines.emplace_back(Headline{
        .score = score, .evidence = evidence_for(sheet.lines[start], settings[start], score)});
    for (int i = start; i >= 0 && headline.lines.size() < longest_headline; i = settings[i].below) {
      if (is_taken[i] || (i != start && odds[i].continues < least_to_continue)) break;
      is_taken[i] = true;
      headline.lines.push_back(i);
      headline.box = iiif::united(headline.box, sheet.lines[i].box);
      append_line(headline.text, sheet.lines[i].text);
    }
  }
  std::ranges::sort(headlines, {}, [](const Headline& headline) { return headline.lines.front(); });
  return headlines;
}

}  // namespace platen::indexer
