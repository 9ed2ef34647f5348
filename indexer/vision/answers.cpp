#include "indexer/vision/answers.hpp"

#include <algorithm>

#include "indexer/vision/replies.hpp"
#include "store/illustrations/wording.hpp"
#include "support/error.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::json;

constexpr std::size_t most_findings = 100;

std::optional<std::array<double, 4>> corners_in(const Json& item) {
  for (const char* field : {"/box_2d", "/bbox_2d", "/bbox"}) {
    const Json given = value_at(item, field);
    if (given.is_array() && given.size() == 4 && std::ranges::all_of(given, &Json::is_number))
      return given.get<std::array<double, 4>>();
  }
  return std::nullopt;
}

/// The convention that the boxes in the list really follow.
BoxConvention convention_in(const Json& list, const BoxConvention& asked) {
  if (!asked.image) return asked;
  const std::size_t x = asked.is_y_first ? 1 : 0;
  double right = 0;
  double bottom = 0;
  for (const Json& item : list) {
    const auto corners = corners_in(item).value_or(std::array<double, 4>{});
    right = std::max({right, corners.at(x), corners.at(x + 2)});
    bottom = std::max({bottom, corners.at(1 - x), corners.at(3 - x)});
  }
  const auto fits = [&](const BoxConvention& boxes) {
    constexpr double slack = 1.05;
    return right <= boxes.width * slack && bottom <= boxes.height * slack;
  };
  const BoxConvention pixels{static_cast<double>(asked.image->width),
                             static_cast<double>(asked.image->height), asked.is_y_first};
  return !fits(asked) && fits(pixels) ? pixels : asked;
}

PageBox box_in(const Json& item, const BoxConvention& boxes) {
  const auto given = corners_in(item);
  if (!given) return {};
  const std::array<double, 4>& corners = *given;
  // Local models often answer in shares, whatever they are asked for.
  const bool is_shares = std::ranges::max(corners) <= 1;
  const std::size_t x = boxes.is_y_first ? 1 : 0;
  const auto [left, right] = std::minmax(corners.at(x), corners.at(x + 2));
  const auto [top, bottom] = std::minmax(corners.at(1 - x), corners.at(3 - x));
  const double width = is_shares ? 1 : boxes.width;
  const double height = is_shares ? 1 : boxes.height;
  return PageBox::between(left / width, top / height, right / width, bottom / height);
}

double score_in(const Json& item, const std::string& field, double otherwise) {
  const Json given = value_at(item, field);
  const double score = given.is_number() ? given.get<double>() : otherwise;
  const bool is_per_cent = score > 10 && score <= 100;
  return std::round(std::clamp(is_per_cent ? score / 100 : score, 0.0, 1.0) * 1000) / 1000;
}

store::Finding finding_in(const Json& item, const BoxConvention& boxes, std::string_view model) {
  const std::string label = text_at(item, "/label");
  store::Finding finding{.model = std::string(model),
                         .box = box_in(item, boxes),
                         .description = store::tidy_description(text_at(item, "/description")),
                         .type = store::known_type_in(text_at(item, "/type") + ' ' + label),
                         .confidence = score_in(item, "/confidence", 0.5),
                         .rationale = store::tidy_description(text_at(item, "/gallery_rationale"))};
  if (finding.description.empty() && label != "illustration")
    finding.description = store::tidy_description(label);
  const double by_size = store::moderate_quality + (0.5 * std::sqrt(finding.box.area()));
  finding.quality =
      score_in(item, "/gallery_quality", store::is_decoration(finding.type) ? 0.2 : by_size);
  if (!value_at(item, "/gallery_quality").is_number())
    finding.rationale = "Scored by its type and size.";
  return finding;
}

/// The JSON that starts the text. If that is cut off, up to its last whole object in a list.
std::string mended_json(std::string_view text) {
  std::string closers;
  std::string mended;
  std::size_t whole_until = 0;
  bool is_in_string = false;
  for (std::size_t at = 0; at < text.size() && closers.size() < 32; ++at) {
    const char c = text[at];
    if (c == '\\') ++at;
    if (c == '"') is_in_string = !is_in_string;
    if (is_in_string) continue;
    if (c == '[' || c == '{') closers.insert(closers.begin(), c == '[' ? ']' : '}');
    if (c != ']' && c != '}') continue;
    closers.erase(0, 1);
    if (closers.empty()) return std::string(text.substr(0, at + 1));
    if (c != '}' || closers.front() != ']') continue;
    whole_until = at + 1;
    mended = closers;
  }
  return std::string(text.substr(0, whole_until)) + mended;
}

}  // namespace

std::vector<store::Finding> findings_in(const Json& answer, const BoxConvention& boxes,
                                        std::string_view model) {
  Json list = corners_in(answer) ? Json::array({answer}) : answer;
  if (list.is_object()) {
    const auto inner = std::ranges::find_if(answer, &Json::is_array);
    if (inner != answer.end()) list = *inner;
  }
  if (!list.is_array())
    fail(Fault::system, "the answer of {} is cut short, or holds no list", model);
  const BoxConvention used = convention_in(list, boxes);
  std::vector<store::Finding> findings;
  for (const Json& item : list) {
    store::Finding finding = finding_in(item, used, model);
    if (!finding.box.empty()) findings.push_back(std::move(finding));
  }
  if (findings.empty() && !list.empty())
    fail(Fault::system, "the answer of {} has no box that lies on the page", model);

  // Of several boxes around one picture, the surest stays.
  std::ranges::stable_sort(findings, std::greater(), &store::Finding::confidence);
  std::vector<store::Finding> kept;
  for (store::Finding& finding : findings) {
    const auto is_same = [&](const store::Finding& other) {
      return other.box.overlap(finding.box) > 0.6;
    };
    if (kept.size() < most_findings && std::ranges::none_of(kept, is_same))
      kept.push_back(std::move(finding));
  }
  std::ranges::stable_sort(kept, {},
                           [](const store::Finding& each) { return each.box.reading_place(); });
  return kept;
}

std::vector<store::Finding> findings_in_answer(std::string_view answer, const BoxConvention& boxes,
                                               std::string_view model) {
  // Without JSON mode, a model that reasons may do so in its answer.
  constexpr std::string_view thoughts_end = "</think>";
  if (const std::size_t at = answer.find(thoughts_end); at != std::string_view::npos)
    answer.remove_prefix(at + thoughts_end.size());
  const std::size_t fence = answer.find("```");
  const bool starts_as_json = answer.find_first_of("[{") == answer.find_first_not_of(" \r\n\t");
  if (fence != std::string_view::npos && !starts_as_json) answer.remove_prefix(fence);
  answer.remove_prefix(std::min(answer.find_first_of("[{"), answer.size()));
  return findings_in(parse_reply(mended_json(answer)), boxes, model);
}

}  // namespace platen::indexer
