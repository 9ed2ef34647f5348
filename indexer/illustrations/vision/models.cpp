#include "indexer/illustrations/vision/models.hpp"

#include <thread>

#include "indexer/illustrations/vision/answers.hpp"
#include "indexer/illustrations/vision/exchange.hpp"
#include "store/illustrations/wording.hpp"
#include "support/error.hpp"
#include "support/text/base64.hpp"
#include "support/text/percent.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::json;
using Findings = std::vector<store::Finding>;

constexpr std::chrono::milliseconds between_polls{500};
constexpr int most_polls = 600;

std::string instructions(const BoxConvention& boxes) {
  return fmt::format(
      "This is a scanned page of a book. List every picture and ornament on it; leave out text, "
      "show-through, scanner borders and colour charts. Answer only with JSON of the form "
      R"({{"illustrations": [...]}}, with an empty list if there is none. Each item has: )"
      "box_2d, as {} in whole numbers from 0 to {}; description, one sentence on what is shown; "
      "type, one of emblem, woodcut, engraving, diagram, map, photograph, portrait, miniature, "
      "drawing, ornament, initial, border, stamp, marbling, illustration; confidence from 0 to 1 "
      "that it is a picture; gallery_quality from 0 to 1, for how much it is worth showing (from "
      "0.9 exceptional, from 0.7 good, from 0.4 moderate, below that ornaments, initials, borders, "
      "stamps and marbled paper); gallery_rationale, a short reason for that score.",
      boxes.is_y_first ? "[ymin, xmin, ymax, xmax]" : "[x_min, y_min, x_max, y_max]", boxes.width);
}

std::string data_url(const Photograph& page) {
  return "data:image/jpeg;base64," + base64(page.jpeg);
}

/// Both services may send an answer in pieces, with the model's thoughts among them.
std::string text_in(const Json& content) {
  if (!content.is_array()) return text_at(content, "");
  std::string text;
  for (const Json& part : content) {
    if (value_at(part, "/thought") != true) text += text_at(part, "/text");
  }
  return text;
}

Findings ask_gemini(const Endpoint& endpoint, const Photograph& page) {
  constexpr BoxConvention boxes{1000, 1000, true};
  const Json image{{"inlineData", {{"mimeType", "image/jpeg"}, {"data", base64(page.jpeg)}}}};
  const Json parts = Json::array({image, {{"text", instructions(boxes)}}});
  const Json reply =
      exchange(endpoint, fmt::format("/models/{}:generateContent", percent_encode(endpoint.model)),
               {{"contents", Json::array({{{"role", "user"}, {"parts", parts}}})},
                {"generationConfig", {{"responseMimeType", "application/json"}}}});
  const std::string text = text_in(value_at(reply, "/candidates/0/content/parts"));
  if (text.empty()) {
    throw Refusal(
        fmt::format("gemini gave no answer for this page ({}{})",
                    store::tidy_description(text_at(reply, "/promptFeedback/blockReason")),
                    store::tidy_description(text_at(reply, "/candidates/0/finishReason"))));
  }
  return findings_in_answer(text, boxes, endpoint.service);
}

Findings ask_mistral(const Endpoint& endpoint, const Photograph& page) {
  constexpr BoxConvention boxes{999, 999, false};
  const Json content =
      Json::array({{{"type", "text"}, {"text", instructions(boxes)}},
                   {{"type", "image_url"}, {"image_url", {{"url", data_url(page)}}}}});
  const Json reply =
      exchange(endpoint, "/chat/completions",
               {{"model", endpoint.model},
                {"messages", Json::array({{{"role", "user"}, {"content", content}}})},
                {"response_format", {{"type", "json_object"}}}});
  return findings_in_answer(text_in(value_at(reply, "/choices/0/message/content")), boxes,
                            endpoint.service);
}

/// As Replicate runs it.
Findings ask_grounding_dino(const Endpoint& endpoint, const Photograph& page) {
  Json prediction =
      exchange(endpoint, "/predictions",
               {{"version", endpoint.model},
                {"input",
                 {{"image", data_url(page)},
                  {"query", "illustration, woodcut, engraving, diagram, map, photograph, ornament"},
                  {"box_threshold", 0.25},
                  {"text_threshold", 0.25},
                  {"show_visualisation", false}}}});
  for (int polls = 0;; ++polls) {
    const std::string status = text_at(prediction, "/status");
    if (status == "succeeded") break;
    if ((status != "starting" && status != "processing") || polls == most_polls) {
      fail(Fault::system, "grounding-dino has not succeeded ({})",
           quotable(endpoint, status + ' ' + text_at(prediction, "/error")));
    }
    std::this_thread::sleep_for(between_polls);
    // Not the URL in the reply, which could lead the key elsewhere.
    prediction =
        exchange(endpoint, "/predictions/" + percent_encode(text_at(prediction, "/id")), {});
  }
  const BoxConvention pixels{static_cast<double>(page.size.width),
                             static_cast<double>(page.size.height), false};
  return findings_in(value_at(prediction, "/output"), pixels, endpoint.service);
}

}  // namespace

Findings ask_model(const Endpoint& endpoint, const Photograph& page) {
  if (endpoint.service == "gemini") return ask_gemini(endpoint, page);
  return endpoint.service == "mistral" ? ask_mistral(endpoint, page)
                                       : ask_grounding_dino(endpoint, page);
}

}  // namespace platen::indexer
