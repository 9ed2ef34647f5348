#include "indexer/articles/segment.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "indexer/articles/advertisements.hpp"
#include "indexer/articles/running_heads.hpp"
#include "store/published/text.hpp"
#include "support/hash.hpp"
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
Cut untitled_at(std::span<const PageLayout> layouts, LinePosition position, std::string evidence) {
  const PageLayout& layout = layouts[position.page];
  return {{BoundaryKind::article,
           layout.place_of(position.line),
           '[' + shortened(layout.lines[position.line].text, untitled_letters) + ']',
           {std::move(evidence)}},
          position};
}

bool is_byline(const Headline& headline) {
  const std::string first = to_lower(split(headline.text, ' ').front());
  return first == "by" || first == "von" || first == "par";
}

/// Headlines with no text between them, such as a department's and its first article's, start one
/// article.
void cut_at_headlines(Segmentation& volume, std::size_t index) {
  const PageLayout& layout = volume.layouts[index];
  int next_line = -1;
  for (const Headline& headline : volume.headlines[index]) {
    const int first = headline.lines.front();
    if (first != next_line || heads_advertisements(headline.text)) {
      volume.cuts.push_back({{BoundaryKind::article, layout.place_of(first),
                              shortened(headline.text, longest_title), headline.evidence},
                             {index, first}});
    } else if (std::string& title = volume.cuts.back().boundary.title; !is_byline(headline)) {
      title = shortened(fmt::format("{} {}", title, headline.text), longest_title);
    }
    next_line = std::ranges::max(headline.lines) + 1;
  }
}

void cut_at_rules(Segmentation& volume, std::size_t index,
                  const std::vector<LinePlacement>& placements) {
  const PageLayout& layout = volume.layouts[index];
  for (int i = 1; i < std::ssize(placements); ++i) {
    const LayoutLine& line = layout.lines[i];
    const bool follows_text =
        placements[i].above == i - 1 && layout.lines[i - 1].role == LineRole::text;
    const bool is_near_headline =
        std::ranges::any_of(volume.headlines[index], [&](const Headline& headline) {
          return i >= headline.lines.front() && i <= headline.lines.back() + 1;
        });
    // Footnotes stand under a rule too, in smaller type.
    if (placements[i].rule_above > 0 && follows_text && !is_near_headline && line.is_long() &&
        line.letter_width() > 0.92 * layout.letter_width)
      volume.cuts.push_back(
          untitled_at(volume.layouts, {index, i}, "a dividing rule stands above a new paragraph"));
  }
}

LinePosition end_of(const Segmentation& volume, std::size_t cut) {
  return cut + 1 < volume.cuts.size() ? volume.cuts[cut + 1].position
                                      : LinePosition{volume.layouts.size(), 0};
}

void mark_advertisements(Segmentation& volume) {
  std::size_t department_page = SIZE_MAX;
  for (std::size_t i = 0; i < volume.cuts.size(); ++i) {
    store::Boundary& boundary = volume.cuts[i].boundary;
    const LinePosition start = volume.cuts[i].position;
    if (boundary.kind == BoundaryKind::issue) {
      department_page = SIZE_MAX;
      continue;
    }
    const std::span<const LayoutLine> lines(volume.layouts[start.page].lines);
    const LinePosition end = end_of(volume, i);
    const std::size_t count = (end.page == start.page ? end.line : lines.size()) - start.line;
    if (count > longest_advertisement) department_page = SIZE_MAX;
    if (heads_advertisements(boundary.title)) department_page = start.page;
    std::string reason = department_page == start.page
                             ? "it stands under a heading for advertisements"
                             : advertising_in(lines.subspan(start.line, count));
    if (reason.empty()) continue;
    boundary.kind = BoundaryKind::advertisement;
    boundary.evidence.push_back(std::move(reason));
  }
}

/// Text that no headline claims, after a masthead or on the page after advertisements, is a article
/// too.
void add_untitled(Segmentation& volume) {
  std::vector<Cut> added;
  for (std::size_t i = 0; i < volume.cuts.size(); ++i) {
    const auto& [boundary, position, areas] = volume.cuts[i];
    if (boundary.kind == BoundaryKind::article) continue;
    const bool is_issue = boundary.kind == BoundaryKind::issue;
    const LinePosition from = is_issue ? position : LinePosition{position.page + 1, 0};
    for (LinePosition at = from; at < end_of(volume, i);) {
      const PageLayout& layout = volume.layouts[at.page];
      const bool is_text = layout.page.type.empty() || layout.page.type == "content" ||
                           layout.page.type == "normal" || at.page == position.page;
      if (!is_text || at.line >= std::ssize(layout.lines)) {
        at = {at.page + 1, 0};
      } else if (layout.lines[at.line].role != LineRole::text) {
        ++at.line;
      } else {
        if (content_between(volume.layouts, at, end_of(volume, i)).long_lines >=
            least_untitled_lines)
          added.push_back(untitled_at(volume.layouts, at,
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
    const auto& [boundary, position, areas] = volume.cuts[i];
    if (boundary.kind == BoundaryKind::issue) return true;
    if (boundary.kind == BoundaryKind::article &&
        content_between(volume.layouts, position, end_of(volume, i)).long_lines >= 3)
      ++works;
  }
  return works >= 2;
}

std::vector<Cut> given_cuts(const Segmentation& volume) {
  std::map<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < volume.layouts.size(); ++i) {
    const store::PackPage& page = volume.layouts[i].page;
    if (!store::is_target(page.type)) places.emplace(page.id, i);
  }
  std::vector<Cut> cuts;
  for (const store::Boundary& entry : volume.pack.contents) {
    if (!entry.given) continue;
    std::vector<store::PlacedArea> areas;
    for (const store::Area& area : entry.given->areas) {
      if (const auto page = places.find(area.page_id); page != places.end())
        areas.push_back({page->second, area.box});
    }
    if (!areas.empty()) cuts.push_back({entry, {areas.front().page}, areas});
  }
  return cuts;
}

}  // namespace

std::string segmentation_method() {
  return "1 " + sha256_hex(builtin_headline_model()).substr(0, 8);
}

Segmentation Segmentation::of(const std::filesystem::path& pack,
                              const store::SegmentationOptions& options,
                              const HeadlineModel& model) {
  return of(pack, store::read_pack(pack), options, model);
}

Segmentation Segmentation::of(const std::filesystem::path& pack, store::PackListing listing,
                              const store::SegmentationOptions& options,
                              const HeadlineModel& model) {
  Segmentation volume{std::move(listing), options, model.sha256()};
  for (const store::PackPage& page : std::exchange(volume.pack.pages, {}))
    volume.layouts.push_back(PageLayout::of(page, store::published_text_in(pack, page)));
  const std::vector<store::Boundary> issues = mark_heads(volume.layouts);
  if (!volume.pack.contents.empty() || volume.pack.is_single_object) {
    volume.headlines.resize(volume.layouts.size());
    volume.cuts = given_cuts(volume);
    return volume;
  }
  for (std::size_t index = 0; index < volume.layouts.size(); ++index) {
    const PageLayout& layout = volume.layouts[index];
    for (const store::Boundary& issue : issues) {
      if (issue.place.page_id == layout.page.id)
        volume.cuts.push_back({issue, {index, issue.place.line}});
    }
    const std::vector<LinePlacement> placements = placements_for_headlines(layout);
    volume.headlines.push_back(headlines_on(layout, placements, model, options.threshold));
    cut_at_headlines(volume, index);
    if (options.splits_at_rules) cut_at_rules(volume, index, placements);
  }
  std::ranges::stable_sort(volume.cuts, {}, &Cut::position);
  mark_advertisements(volume);
  add_untitled(volume);
  std::ranges::stable_sort(volume.cuts, {}, &Cut::position);
  if (!has_structure(volume)) volume.cuts.clear();
  return volume;
}

}  // namespace platen::indexer
