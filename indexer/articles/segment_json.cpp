#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "iiif/or_null.hpp"
#include "indexer/articles/segment.hpp"
#include "store/contents/records.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::ordered_json;
using store::BoundaryKind;

std::string text_of(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json box_json(const PageBox& box) {
  if (box.empty()) return {};
  return {{"x", box.x}, {"y", box.y}, {"width", box.width}, {"height", box.height}};
}

Json page_json(const PageLayout& layout) {
  return {{"page", layout.page.index},
          {"page_id", layout.page.id},
          {"page_label", or_null(layout.page.label)}};
}

Json line_json(const Segmentation& volume, LinePosition position) {
  const PageLayout& layout = volume.layouts[position.page];
  Json json = page_json(layout);
  json.update({{"line", position.line},
               {"box", box_json(layout.place_of(position.line).box)},
               {"text", layout.lines.at(position.line).text}});
  return json;
}

/// Its evidence is that of the boundary that follows.
Json end_evidence(const Segmentation& volume, std::size_t next) {
  if (next == volume.cuts.size()) return Json::array({"the volume ends"});
  const store::Boundary& boundary = volume.cuts[next].boundary;
  Json evidence = Json::array(
      {fmt::format("the {} \"{}\" starts", store::word_for(boundary.kind), boundary.title)});
  for (const std::string& reason : boundary.evidence) evidence.push_back(reason);
  return evidence;
}

/// `end` is the evidence for its end.
Json part_json(const Segmentation& volume, const Segmentation::Cut& cut, const ArticleContent& part,
               Json end, Json issue) {
  const store::Boundary& boundary = cut.boundary;
  const bool has_lines = cut.areas.empty() || !part.text.empty();
  const std::size_t last_page = cut.areas.empty() ? part.pages.back() : cut.areas.back().page;
  Json json{{"title", boundary.title},
            {"first_page", volume.layouts[cut.position.page].page.index},
            {"last_page", volume.layouts[last_page].page.index},
            {"first_line", has_lines ? line_json(volume, part.first) : Json()},
            {"last_line", has_lines ? line_json(volume, part.last) : Json()},
            {"evidence", {{"start", boundary.evidence}, {"end", std::move(end)}}}};
  if (boundary.kind == BoundaryKind::issue) return json;
  Json images = Json::array();
  for (const auto& [page, illustration] : part.pictures) {
    Json image{{"kind", illustration ? "illustration" : "plate"}};
    image.update(page_json(volume.layouts[page]));
    if (illustration)
      image.update({{"id", illustration->id}, {"box", box_json(illustration->box)}});
    images.push_back(std::move(image));
  }
  json.update({{"issue", std::move(issue)}, {"images", std::move(images)}, {"text", part.text}});
  return json;
}

Json& list_for(BoundaryKind kind, Json& file) {
  return file[std::string(store::word_for(kind)) + 's'];
}

void add_found(const Segmentation& volume, Json& file) {
  const std::vector<Segmentation::Cut>& cuts = volume.cuts;
  Json issue;
  for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
    const BoundaryKind kind = cuts[cut].boundary.kind;
    std::size_t next = cut + 1;
    while (kind == BoundaryKind::issue && next < cuts.size() && cuts[next].boundary.kind != kind)
      ++next;
    const LinePosition end =
        next < cuts.size() ? cuts[next].position : LinePosition{volume.layouts.size(), 0};
    Json& list = list_for(kind, file);
    if (kind == BoundaryKind::issue) issue = list.size();
    list.push_back(part_json(volume, cuts[cut],
                             content_between(volume.layouts, cuts[cut].position, end),
                             end_evidence(volume, next), issue));
  }
}

void add_given(const Segmentation& volume, Json& file) {
  std::vector<std::pair<int, std::size_t>> open_issues;  // Each one's depth and index.
  for (const Segmentation::Cut& cut : volume.cuts) {
    const store::Boundary& entry = cut.boundary;
    const int depth = entry.given ? entry.given->depth : 0;
    while (!open_issues.empty() && open_issues.back().first >= depth) open_issues.pop_back();
    Json json = part_json(volume, cut, content_within(volume.layouts, cut.areas), entry.evidence,
                          open_issues.empty() ? Json() : Json(open_issues.back().second));
    json["depth"] = depth;
    for (const auto& [page, box] : cut.areas) {
      Json area = page_json(volume.layouts[page]);
      area["box"] = box_json(box);
      json["areas"].push_back(std::move(area));
    }
    Json& list = list_for(entry.kind, file);
    if (entry.kind == BoundaryKind::issue) open_issues.emplace_back(depth, list.size());
    list.push_back(std::move(json));
  }
}

void add_lines(const Segmentation& volume, Json& file) {
  for (std::size_t index = 0; index < volume.layouts.size(); ++index) {
    const PageLayout& layout = volume.layouts[index];
    for (const Headline& headline : volume.headlines[index]) {
      Json json = line_json(volume, {index, headline.lines.front()});
      json.update({{"box", box_json(PageBox::of(headline.box, layout.page.size))},
                   {"text", headline.text},
                   {"score", headline.score}});
      file["headings"].push_back(std::move(json));
    }
    for (int line = 0; line < std::ssize(layout.lines); ++line) {
      if (layout.lines[line].role == LineRole::running_head)
        file["running_heads"].push_back(line_json(volume, {index, line}));
    }
  }
}

}  // namespace

std::string Segmentation::json() const {
  Json file{{"format", "platen-segmentation"},
            {"format_version", 1},
            {"book", {{"id", pack.book_id}, {"title", pack.title}}},
            {"pack", {{"version", pack.version}, {"manifest_sha256", pack.manifest_sha256}}},
            {"parameters",
             {{"threshold", options.threshold},
              {"split_at_rules", options.splits_at_rules},
              {"method", segmentation_method()},
              {"model_sha256", model_sha256}}}};
  for (const char* list : {"issues", "works", "advertisements", "headings", "running_heads"})
    file[list] = Json::array();
  if (pack.contents.empty()) {
    add_found(*this, file);
  } else {
    add_given(*this, file);
  }
  add_lines(*this, file);
  return text_of(file, 2);
}

std::string Segmentation::features_json() const {
  std::string all;
  for (std::size_t index = 0; index < layouts.size(); ++index) {
    const std::vector<LinePlacement> placements = placements_for_headlines(layouts[index]);
    if (placements.empty()) continue;
    const std::vector<Features> features = features_of(layouts[index], placements);
    for (int line = 0; line < std::ssize(features); ++line) {
      if (features[line].empty()) continue;
      Json json = line_json(*this, {index, line});
      json["above"] = placements[line].above;
      json["source"] = layouts[index].page.source;
      for (const auto& [name, value] : features[line]) json["features"][std::string(name)] = value;
      all += text_of(json, -1);
    }
  }
  return all;
}

}  // namespace platen::indexer
