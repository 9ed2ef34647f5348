#include <iostream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/packs/report.hpp"
#include "cli/packs/versions.hpp"
#include "cli/progress.hpp"
#include "store/versions/records.hpp"
#include "support/io/atomic_file.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using Comparison = services::VersionComparison;
using Json = nlohmann::ordered_json;

constexpr std::size_t lines_shown_a_page = 10;

void print_text(const Comparison& comparison) {
  const auto& versions = comparison.versions;
  std::cout << printable(comparison.packs[0].title) << '\n';
  for (const store::PackVersion& version : versions)
    std::cout << fmt::format("Version {}: {}\n", version.number, printable(version.description));
  constexpr std::string_view row = "{:22}  {:>10}  {:>10}\n";
  std::cout << '\n'
            << fmt::format(row, "", fmt::format("Version {}", versions[0].number),
                           fmt::format("Version {}", versions[1].number));
  for (const auto& [name, first, second] : summary_of(comparison))
    std::cout << fmt::format(row, name, first, second);

  const auto changed =
      std::ranges::count_if(comparison.pages, [](const auto& page) { return !page.lines.empty(); });
  std::cout << fmt::format("\nThe text differs on {} of {}.\n", changed,
                           counted(std::ssize(comparison.pages), "page"));
  for (const Comparison::PageDifference& page : comparison.pages) {
    if (page.lines.empty()) continue;
    std::cout << printable(
                     fmt::format("Page {}: {}", label_of(page.page), describe_difference(page)))
              << '\n';
    for (const auto& line :
         std::span(page.lines).first(std::min(page.lines.size(), lines_shown_a_page)))
      std::cout << fmt::format("  - {}\n  + {}\n", printable(line.texts[0]),
                               printable(line.texts[1]));
    if (page.lines.size() > lines_shown_a_page)
      std::cout << fmt::format("  and {} more, which --html and --json show\n",
                               page.lines.size() - lines_shown_a_page);
  }

  const auto differs = [](const Comparison::BoundaryDifference& each) {
    return !each.boundaries[0] || !each.boundaries[1];
  };
  std::cout << fmt::format("\nOf {} article boundaries, {} are in only one version.\n",
                           comparison.boundaries.size(),
                           std::ranges::count_if(comparison.boundaries, differs));
  for (const Comparison::BoundaryDifference& each : comparison.boundaries) {
    for (std::size_t side = 0; side < 2 && differs(each); ++side) {
      if (const auto& boundary = each.boundaries.at(side))
        std::cout << printable(fmt::format("  {} page {}: the {} \"{}\"", side == 0 ? '-' : '+',
                                           label_of(each.page), store::word_for(boundary->kind),
                                           boundary->title))
                  << '\n';
    }
  }
}

Json figures_json(const Comparison::Figures& figures) {
  const auto share = [](std::int64_t part, std::int64_t whole) {
    return whole == 0 ? Json() : Json(static_cast<double>(part) / static_cast<double>(whole));
  };
  return {{"words", figures.words},
          {"confidence", share(figures.confidence_sum, 100 * figures.rated_words)},
          {"characterErrorRate", share(figures.errors.wrong_characters, figures.errors.characters)},
          {"wordErrorRate", share(figures.errors.wrong_words, figures.errors.words)}};
}

void print_json(const Comparison& comparison) {
  const auto both = [](const auto& figures) {
    return Json::array({figures_json(figures[0]), figures_json(figures[1])});
  };
  Json json{{"versions", {comparison.packs[0].version, comparison.packs[1].version}},
            {"totals", both(comparison.totals)},
            {"pages", Json::array()},
            {"boundaries", Json::array()}};
  for (const Comparison::PageDifference& page : comparison.pages) {
    Json lines = Json::array();
    for (const auto& [box, texts] : page.lines)
      lines.push_back({{"box", {box.x, box.y, box.width, box.height}}, {"texts", texts}});
    json["pages"].push_back({{"id", page.page.id},
                             {"index", page.page.index},
                             {"figures", both(page.figures)},
                             {"differingCharacters", page.differing_characters},
                             {"lines", std::move(lines)}});
  }
  for (const auto& [page, boundaries] : comparison.boundaries) {
    Json titles = Json::array();
    for (const auto& boundary : boundaries)
      titles.push_back(boundary ? Json(boundary->title) : Json());
    json["boundaries"].push_back({{"pageIndex", page.index}, {"titles", std::move(titles)}});
  }
  std::cout << json.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

}  // namespace

void compare(const VersionOptions& options) {
  services::Workspace workspace(start_with_settings(options.common));
  const services::Context& context = workspace.context();
  const Comparison comparison =
      services::compare_versions(context, user(), options.book, options.versions, options.truth);
  options.as_json ? print_json(comparison) : print_text(comparison);
  if (options.html.empty()) return;
  workspace.open_library(options.library);
  write_atomically(std::filesystem::absolute(options.html), html_report(context, comparison));
  if (!options.as_json) std::cout << "\nWrote " << options.html << ".\n";
}

}  // namespace platen::cli
