#include "cli/packs/report.hpp"

#include <set>

#include <fmt/format.h>
#include <kainjow/mustache.hpp>

#include "cli/progress.hpp"
#include "cli/workspace.hpp"
#include "imaging/render.hpp"
#include "store/catalogue/vocabulary.hpp"
#include "store/pages/page_finder.hpp"
#include "support/error.hpp"
#include "support/process/child_process.hpp"
#include "support/text/base64.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using indexer::Comparison;
using indexer::TextFigures;

using kainjow::mustache::list;
using kainjow::mustache::object;

/// About 20 MB of them.
constexpr std::int64_t most_images = 2000;
constexpr Size image_room{1000, 60};

std::string per_cent(std::int64_t part, std::int64_t whole) {
  return whole == 0 ? "unknown"
                    : fmt::format("{:.1f}%",
                                  100.0 * static_cast<double>(part) / static_cast<double>(whole));
}

std::string confidence_of(const TextFigures& figures) {
  return per_cent(figures.confidence_sum, 100 * figures.rated_words);
}

std::string error_rate_of(const TextFigures& figures) {
  return per_cent(figures.errors.wrong_characters, figures.errors.characters);
}

/// Those that the other line lacks are marked.
list words_of(std::string_view text, std::string_view other) {
  const std::vector<std::string_view> others = split(other, ' ');
  std::multiset<std::string_view> unmatched(others.begin(), others.end());
  list words;
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty())
      words.emplace_back(
          object{{"word", std::string(word)}, {"differs", unmatched.extract(word).empty()}});
  }
  return words;
}

class LineImages {
 public:
  explicit LineImages(const indexer::Context& context)
      : scratch_(context.state.scratch()),
        pages_(context.settings, *context.library, *context.catalogue, context.state,
               {[] {}, [](const store::FoundPage&) {}},
               [](const auto&, const auto&) { return nullptr; }) {}

  /// Empty if the page cannot be read now.
  std::string of(const std::string& page_id, const Rect& line) {
    try {
      auto opened = pages_.find_fresh(page_id);
      if (!opened.page) opened = pages_.open(page_id, false);
      const imaging::Master& image =
          (opened.page->tiles_as_master ? opened.page->tiles_as_master : opened.master)->master;
      const Pixels margin = line.height / 6;
      const Rect region = Rect::between(line.x - margin, line.y - margin, line.right() + margin,
                                        line.bottom() + margin)
                              .clipped_to(Rect::of(image.size()));
      if (line.empty() || region.empty()) return "";
      const Spool jpeg =
          imaging::render(image, iiif::plan_of_crop(region, image.size(), {}, image_room),
                          {70, imaging::Blocks::share, scratch_});
      return base64(jpeg.read(0, jpeg.size()));
    } catch (const Error&) {
      return "";
    }
  }

 private:
  std::filesystem::path scratch_;
  store::PageFinder pages_;
};

list pages_of(const indexer::Context& context, const Comparison& comparison) {
  const auto changed =
      std::ranges::count_if(comparison.pages, [](const auto& page) { return !page.lines.empty(); });
  const auto images_a_page = static_cast<std::size_t>(
      std::max<std::int64_t>(most_images / std::max<std::int64_t>(changed, 1), 3));
  LineImages images(context);
  list pages;
  for (const Comparison::PageDifference& page : comparison.pages) {
    list lines;
    for (const auto& [box, texts] : page.lines) {
      const std::string image = lines.size() < images_a_page ? images.of(page.page.id, box) : "";
      lines.emplace_back(object{{"hasImage", !image.empty()},
                                {"image", image},
                                {"first", words_of(texts[0], texts[1])},
                                {"second", words_of(texts[1], texts[0])}});
    }
    if (!lines.empty())
      pages.emplace_back(
          object{{"label", label_of(page.page)}, {"said", said_of(page)}, {"lines", lines}});
  }
  return pages;
}

list boundaries_of(const Comparison& comparison) {
  list rows;
  for (const auto& [page, boundaries] : comparison.boundaries) {
    list cells;
    for (const auto& boundary : boundaries) {
      const store::Boundary shown = boundary.value_or(store::Boundary{});
      cells.emplace_back(object{{"isFound", boundary.has_value()},
                                {"kind", std::string(store::word_for(shown.kind))},
                                {"name", shown.title},
                                {"evidence", fmt::format("{}", fmt::join(shown.evidence, "; "))}});
    }
    rows.emplace_back(object{{"label", label_of(page)},
                             {"differs", !boundaries[0] || !boundaries[1]},
                             {"cells", cells}});
  }
  return rows;
}

}  // namespace

std::string label_of(const store::PackPage& page) {
  return page.label.empty() ? fmt::format("[{}]", page.index + 1) : page.label;
}

std::string said_of(const Comparison::PageDifference& page) {
  const auto& [first, second] = page.figures;
  std::string said =
      fmt::format("{}, {} of the characters", counted(std::ssize(page.lines), "line"),
                  per_cent(page.differing_characters, page.characters));
  if (first.rated_words + second.rated_words > 0)
    said += fmt::format("; confidence {} → {}", confidence_of(first), confidence_of(second));
  if (first.errors.characters > 0)
    said += fmt::format("; character errors {} → {}", error_rate_of(first), error_rate_of(second));
  return said;
}

std::vector<std::array<std::string, 3>> summary_of(const Comparison& comparison) {
  std::vector<std::array<std::string, 3>> rows;
  const auto add = [&](const char* name, const auto& figure) {
    rows.push_back({name, figure(0), figure(1)});
  };
  const auto& totals = comparison.totals;
  add("Words", [&](std::size_t side) { return std::to_string(totals.at(side).words); });
  add("Mean confidence", [&](std::size_t side) { return confidence_of(totals.at(side)); });
  if (comparison.transcribed_pages > 0) {
    add("Pages with a truth",
        [&](std::size_t) { return std::to_string(comparison.transcribed_pages); });
    add("Character error rate", [&](std::size_t side) { return error_rate_of(totals.at(side)); });
    add("Word error rate", [&](std::size_t side) {
      return per_cent(totals.at(side).errors.wrong_words, totals.at(side).errors.words);
    });
  }
  for (const auto& kind : {std::pair("Issues", store::BoundaryKind::issue),
                           std::pair("Works", store::BoundaryKind::work)}) {
    add(kind.first, [&](std::size_t side) {
      return std::to_string(std::ranges::count_if(
          comparison.boundaries, [&](const Comparison::BoundaryDifference& each) {
            const auto& boundary = each.boundaries.at(side);
            return boundary && boundary->kind == kind.second;
          }));
    });
  }
  return rows;
}

std::string html_report(const indexer::Context& context, const Comparison& comparison,
                        const std::array<store::PackVersion, 2>& versions) {
  list headings;
  for (const store::PackVersion& version : versions)
    headings.emplace_back(
        object{{"number", std::to_string(version.number)}, {"description", version.description}});
  list summary;
  for (const auto& [name, first, second] : summary_of(comparison))
    summary.emplace_back(object{{"name", name}, {"first", first}, {"second", second}});
  const std::filesystem::path folder = site_folder() / "report";
  return kainjow::mustache::mustache(read_file(folder / "comparison.mustache"))
      .render(object{{"style", read_file(folder / "comparison.css")},
                     {"title", comparison.packs[0].title},
                     {"versions", headings},
                     {"summary", summary},
                     {"boundaries", boundaries_of(comparison)},
                     {"pages", pages_of(context, comparison)}});
}

}  // namespace platen::cli
