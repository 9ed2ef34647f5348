#include "cli/packs/report.hpp"

#include <set>

#include <fmt/format.h>

#include "cli/progress.hpp"
#include "cli/startup.hpp"
#include "store/contents/records.hpp"
#include "store/versions/records.hpp"
#include "support/text/base64.hpp"
#include "support/text/mustache.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using Comparison = services::VersionComparison;

/// Of lines, in one report: about 20 MB.
constexpr std::int64_t most_images = 2000;

std::string per_cent(std::int64_t part, std::int64_t whole) {
  return whole == 0 ? "unknown"
                    : fmt::format("{:.1f}%",
                                  100.0 * static_cast<double>(part) / static_cast<double>(whole));
}

std::string confidence_of(const Comparison::Figures& figures) {
  return per_cent(figures.confidence_sum, 100 * figures.rated_words);
}

std::string error_rate_of(const Comparison::Figures& figures) {
  return per_cent(figures.errors.wrong_characters, figures.errors.characters);
}

/// Those that the other line lacks are marked.
TemplateList words_of(std::string_view text, std::string_view other) {
  const std::vector<std::string_view> others = split(other, ' ');
  std::multiset<std::string_view> unmatched(others.begin(), others.end());
  TemplateList words;
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty())
      words.push_back({{"word", std::string(word)}, {"differs", unmatched.extract(word).empty()}});
  }
  return words;
}

TemplateList page_rows(const services::Context& context, const Comparison& comparison) {
  const auto changed =
      std::ranges::count_if(comparison.pages, [](const auto& page) { return !page.lines.empty(); });
  const auto images_a_page = static_cast<std::size_t>(
      std::max<std::int64_t>(most_images / std::max<std::int64_t>(changed, 1), 3));
  TemplateList pages;
  for (const Comparison::PageDifference& page : comparison.pages) {
    if (page.lines.empty()) continue;
    std::vector<Rect> boxes;
    for (const auto& line : std::span(page.lines).first(std::min(page.lines.size(), images_a_page)))
      boxes.push_back(line.box);
    const auto images = services::line_images(context, user(), page.page.id, boxes);
    TemplateList lines;
    for (const auto& [box, texts] : page.lines) {
      const std::string image = lines.size() < images.size() ? base64(images[lines.size()]) : "";
      lines.push_back({{"hasImage", !image.empty()},
                       {"image", image},
                       {"first", words_of(texts[0], texts[1])},
                       {"second", words_of(texts[1], texts[0])}});
    }
    pages.push_back(
        {{"label", label_of(page.page)}, {"said", describe_difference(page)}, {"lines", lines}});
  }
  return pages;
}

TemplateList boundary_rows(const Comparison& comparison) {
  TemplateList rows;
  for (const auto& [page, boundaries] : comparison.boundaries) {
    TemplateList cells;
    for (const auto& boundary : boundaries) {
      const store::Boundary shown = boundary.value_or(store::Boundary{});
      cells.push_back({{"isFound", boundary.has_value()},
                       {"kind", std::string(store::word_for(shown.kind))},
                       {"name", shown.title},
                       {"evidence", fmt::format("{}", fmt::join(shown.evidence, "; "))}});
    }
    rows.push_back({{"label", label_of(page)},
                    {"differs", !boundaries[0] || !boundaries[1]},
                    {"cells", cells}});
  }
  return rows;
}

}  // namespace

std::string label_of(const store::PackPage& page) {
  return page.label.empty() ? fmt::format("[{}]", page.index + 1) : page.label;
}

std::string describe_difference(const Comparison::PageDifference& page) {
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
                           std::pair("Works", store::BoundaryKind::article)}) {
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

std::string html_report(const services::Context& context, const Comparison& comparison) {
  TemplateList headings;
  for (const store::PackVersion& version : comparison.versions)
    headings.push_back(
        {{"number", std::to_string(version.number)}, {"description", version.description}});
  TemplateList summary;
  for (const auto& [name, first, second] : summary_of(comparison))
    summary.push_back({{"name", name}, {"first", first}, {"second", second}});
  const std::filesystem::path folder = site_folder() / "report";
  return fill_template(read_file(folder / "comparison.mustache"),
                       {{"style", read_file(folder / "comparison.css")},
                        {"title", comparison.packs[0].title},
                        {"versions", headings},
                        {"summary", summary},
                        {"boundaries", boundary_rows(comparison)},
                        {"pages", page_rows(context, comparison)}});
}

}  // namespace platen::cli
