#include "indexer/articles/segment.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "indexer/articles/advertisements.hpp"
#include "indexer/articles/furniture.hpp"
#include "store/packs/text_files.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using Cut = Segmentation::Cut;
using store::BoundaryKind;

constexpr std::size_t untitled_letters = 50;
constexpr std::size_t longest_title = 200;
/// In lines. A longer piece ends a department of advertisements.
constexpr std::size_t longest_advertisement = 25;
/// Fewer lines under a masthead are taken for its motto and terms.
constexpr std::size_t least_untitled_lines = 8;

std::string shortened(std::string_view text, std::size_t most) {
  const std::u32string letters = letters_of(text);
  if (letters.size() <= most) return std::string(text);
  return text_of(letters.substr(0, std::min(letters.rfind(U' ', most), most))) + " …";
}

/// In brackets, as cataloguers mark a title that they have supplied.
Cut untitled_at(std::span<const Sheet> sheets, Position position, std::string evidence) {
  const Sheet& sheet = sheets[position.sheet];
  return {{BoundaryKind::work,
           sheet.place_of(position.line),
           '[' + shortened(sheet.lines[position.line].text, untitled_letters) + ']',
           {std::move(evidence)}},
          position};
}

bool is_byline(const Headline& headline) {
  const std::string first = to_lower(split(headline.text, ' ').front());
  return first == "by" || first == "von" || first == "par";
}

/// Headlines with no text between them, such as a department's and its first article's, start one
/// work.
void cut_at_headlines(Segmentation& volume, std::size_t index) {
  const Sheet& sheet = volume.sheets[index];
  int next_line = -1;
  for (const Headline& headline : volume.headlines[index]) {
    const int first = headline.lines.front();
    if (first != next_line || heads_advertisements(headline.text)) {
      volume.cuts.push_back({{BoundaryKind::work, sheet.place_of(first),
                              shortened(headline.text, longest_title), headline.evidence},
                             {index, first}});
    } else if (std::string& title = volume.cuts.back().boundary.title; !is_byline(headline)) {
      title = shortened(fmt::format("{} {}", title, headline.text), longest_title);
    }
    next_line = std::ranges::max(headline.lines) + 1;
  }
}

void cut_at_rules(Segmentation& volume, std::size_t index, const std::vector<Setting>& settings) {
  const Sheet& sheet = volume.sheets[index];
  for (int i = 1; i < std::ssize(settings); ++i) {
    const SetLine& line = sheet.lines[i];
    const bool follows_text =
        settings[i].above == i - 1 && sheet.lines[i - 1].role == LineRole::text;
    const bool is_near_headline =
        std::ranges::any_of(volume.headlines[index], [&](const Headline& headline) {
          return i >= headline.lines.front() && i <= headline.lines.back() + 1;
        });
    // Footnotes stand under a rule too, in smaller type.
    if (settings[i].rule_above > 0 && follows_text && !is_near_headline && line.is_long() &&
        line.letter_width() > 0.92 * sheet.letter_width)
      volume.cuts.push_back(
          untitled_at(volume.sheets, {index, i}, "a dividing rule stands above a new paragraph"));
  }
}

Position end_of(const Segmentation& volume, std::size_t cut) {
  return cut + 1 < volume.cuts.size() ? volume.cuts[cut + 1].position
                                      : Position{volume.sheets.size(), 0};
}

void mark_advertisements(Segmentation& volume) {
  std::size_t department_sheet = SIZE_MAX;
  for (std::size_t i = 0; i < volume.cuts.size(); ++i) {
    auto& [boundary, start] = volume.cuts[i];
    if (boundary.kind == BoundaryKind::issue) {
      department_sheet = SIZE_MAX;
      continue;
    }
    const std::span<const SetLine> lines(volume.sheets[start.sheet].lines);
    const Position end = end_of(volume, i);
    const std::size_t count = (end.sheet == start.sheet ? end.line : lines.size()) - start.line;
    if (count > longest_advertisement) department_sheet = SIZE_MAX;
    if (heads_advertisements(boundary.title)) department_sheet = start.sheet;
    std::string reason = department_sheet == start.sheet
                             ? "it stands under a heading for advertisements"
                             : advertising_in(lines.subspan(start.line, count));
    if (reason.empty()) continue;
    boundary.kind = BoundaryKind::advertisement;
    boundary.evidence.push_back(std::move(reason));
  }
}

/// Text that no headline claims, after a masthead or on the page after advertisements, is a work
/// too.
void add_untitled(Segmentation& volume) {
  std::vector<Cut> added;
  for (std::size_t i = 0; i < volume.cuts.size(); ++i) {
    const auto& [boundary, position] = volume.cuts[i];
    if (boundary.kind == BoundaryKind::work) continue;
    const bool is_issue = boundary.kind == BoundaryKind::issue;
    const Position from = is_issue ? position : Position{position.sheet + 1, 0};
    for (Position at = from; at < end_of(volume, i);) {
      const Sheet& sheet = volume.sheets[at.sheet];
      const bool is_text = sheet.page.type.empty() || sheet.page.type == "content" ||
                           sheet.page.type == "normal" || at.sheet == position.sheet;
      if (!is_text || at.line >= std::ssize(sheet.lines)) {
        at = {at.sheet + 1, 0};
      } else if (sheet.lines[at.line].role != LineRole::text) {
        ++at.line;
      } else {
        if (extract(volume.sheets, at, end_of(volume, i)).long_lines >= least_untitled_lines)
          added.push_back(untitled_at(volume.sheets, at,
                                      is_issue ? "text without a headline follows the masthead"
                                               : "the text goes on after advertisements"));
        break;
      }
    }
  }
  std::ranges::move(added, std::back_inserter(volume.cuts));
}

/// One headline in a book is its title, and headlines in poor OCR are mostly specks.
bool has_structure(const Segmentation& volume) {
  std::size_t works = 0;
  for (std::size_t i = 0; i < volume.cuts.size(); ++i) {
    const auto& [boundary, position] = volume.cuts[i];
    if (boundary.kind == BoundaryKind::issue) return true;
    if (boundary.kind == BoundaryKind::work &&
        extract(volume.sheets, position, end_of(volume, i)).long_lines >= 3)
      ++works;
  }
  return works >= 2;
}

}  // namespace

std::string segmentation_method() {
  return "1 " + sha256_hex(builtin_headline_model()).substr(0, 8);
}

Segmentation Segmentation::of(const std::filesystem::path& pack, const store::Segmenting& options,
                              const HeadlineModel& model) {
  return of(pack, store::read_pack(pack), options, model);
}

Segmentation Segmentation::of(const std::filesystem::path& pack, store::PackListing listing,
                              const store::Segmenting& options, const HeadlineModel& model) {
  Segmentation volume{std::move(listing), options, model.sha256()};
  for (const store::PackPage& page : std::exchange(volume.pack.pages, {}))
    volume.sheets.push_back(Sheet::of(page, store::text_in_pack(pack, page)));
  const std::vector<store::Boundary> issues = mark_furniture(volume.sheets);
  for (std::size_t index = 0; index < volume.sheets.size(); ++index) {
    const Sheet& sheet = volume.sheets[index];
    for (const store::Boundary& issue : issues) {
      if (issue.place.page_id == sheet.page.id)
        volume.cuts.push_back({issue, {index, issue.place.line}});
    }
    const std::vector<Setting> settings = settings_for_headlines(sheet);
    volume.headlines.push_back(headlines_on(sheet, settings, model, options.threshold));
    cut_at_headlines(volume, index);
    if (options.splits_at_rules) cut_at_rules(volume, index, settings);
  }
  std::ranges::stable_sort(volume.cuts, {}, &Cut::position);
  mark_advertisements(volume);
  add_untitled(volume);
  std::ranges::stable_sort(volume.cuts, {}, &Cut::position);
  if (!has_structure(volume)) volume.cuts.clear();
  return volume;
}

}  // namespace platen::indexer
