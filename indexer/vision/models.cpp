#include "indexer/vision/models.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

#include "indexer/vision/answers.hpp"
#include "indexer/vision/client.hpp"
#include "indexer/vision/replies.hpp"
#include "store/illustrations/wording.hpp"
#include "support/error.hpp"
#include "support/text/base64.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::json;
using Findings = std::vector<store::Finding>;

constexpr std::chrono::milliseconds between_polls{500};
constexpr Pixels longest_side_sent = 1536;

/// Qwen2.5-VL is trained to give boxes in pixels. Qwen2-VL and Qwen3-VL count to 1000.
bool answers_in_pixels(const Endpoint& endpoint) {
  std::string name = to_lower(endpoint.model);
  std::erase_if(name, std::not_fn(is_alphanumeric));
  return endpoint.service == "mistral" &&
         (contains(name, "qwen25vl") || contains(name, "qwen25omni"));
}

BoxConvention pixels_of(const PageJpeg& page) {
  return {static_cast<double>(page.size.width), static_cast<double>(page.size.height), false};
}

std::string instructions(std::string_view box_field) {
  return fmt::format(
      "This is a scanned page of a book. List every picture and ornament on it; leave out text, "
      "show-through, scanner borders and colour charts. Answer only with JSON of the form "
      R"({{"illustrations": [...]}}, with an empty list if there is none. Each item has: )"
      "{}; description, one sentence on what is shown; "
      "type, one of emblem, woodcut, engraving, diagram, map, photograph, portrait, miniature, "
      "drawing, ornament, initial, border, stamp, marbling, illustration; confidence from 0 to 1 "
      "that it is a picture; gallery_quality from 0 to 1, for how much it is worth showing (from "
      "0.9 exceptional, from 0.7 good, from 0.4 moderate, below that ornaments, initials, borders, "
      "stamps and marbled paper); gallery_rationale, a short reason for that score.",
      box_field);
}

std::string data_url(const PageJpeg& page) {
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

Findings ask_gemini(VisionClient& client, const PageJpeg& page) {
  const Endpoint& endpoint = client.endpoint();
  constexpr BoxConvention boxes{1000, 1000, true};
  const Json image{{"inlineData", {{"mimeType", "image/jpeg"}, {"data", base64(page.jpeg)}}}};
  const Json parts = Json::array(
      {image,
       {{"text",
         instructions("box_2d, as [ymin, xmin, ymax, xmax] in whole numbers from 0 to 1000")}}});
  const Json reply =
      client.send(fmt::format("/models/{}:generateContent", percent_encode(endpoint.model)),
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

/// Some servers, such as LM Studio, refuse JSON mode. The instructions ask for JSON anyway.
Json complete_chat(VisionClient& client, Json request) {
  request["response_format"] = {{"type", "json_object"}};
  try {
    return client.send("/chat/completions", request);
  } catch (const Refusal& refusal) {
    const std::string cause = to_lower(refusal.what());
    if (!contains(cause, "response_format") && !contains(cause, "json_object") &&
        !contains(cause, "json mode"))
      throw;
  }
  request.erase("response_format");
  return client.send("/chat/completions", request);
}

/// Mistral, or any other server with OpenAI's API.
Findings ask_mistral(VisionClient& client, const PageJpeg& page) {
  const Endpoint& endpoint = client.endpoint();
  const bool is_in_pixels = answers_in_pixels(endpoint);
  const std::string prompt = instructions(
      is_in_pixels ? "bbox_2d, as [x1, y1, x2, y2] in pixels"
                   : "box_2d, as [x_min, y_min, x_max, y_max] in whole numbers from 0 to 999");
  const Json content =
      Json::array({{{"type", "text"}, {"text", prompt}},
                   {{"type", "image_url"}, {"image_url", {{"url", data_url(page)}}}}});
  const Json reply = complete_chat(
      client, {{"model", endpoint.model},
               {"messages", Json::array({{{"role", "user"}, {"content", content}}})}});
  return findings_in_answer(
      text_in(value_at(reply, "/choices/0/message/content")),
      is_in_pixels ? pixels_of(page) : BoxConvention{999, 999, false, page.size}, endpoint.service);
}

/// As Replicate runs it.
Findings ask_grounding_dino(VisionClient& client, const PageJpeg& page) {
  const Endpoint& endpoint = client.endpoint();
  Json prediction = client.send(
      "/predictions",
      {{"version", endpoint.model},
       {"input",
        {{"image", data_url(page)},
         {"query", "illustration, woodcut, engraving, diagram, map, photograph, ornament"},
         {"box_threshold", 0.25},
         {"text_threshold", 0.25},
         {"show_visualisation", false}}}});
  for (;;) {
    const std::string status = text_at(prediction, "/status");
    if (status == "succeeded") break;
    if (status != "starting" && status != "processing") {
      fail(Fault::system, "grounding-dino has not succeeded ({})",
           quotable(endpoint, status + ' ' + text_at(prediction, "/error")));
    }
    std::this_thread::sleep_for(between_polls);
    // Not the URL in the reply, which could lead the key elsewhere.
    prediction = client.send("/predictions/" + percent_encode(text_at(prediction, "/id")), {});
  }
  return findings_in(value_at(prediction, "/output"), pixels_of(page), endpoint.service);
}

}  // namespace

Size size_to_send(const Endpoint& endpoint, Size page) {
  const Pixels longer = std::min(page.longer_side(), longest_side_sent);
  const Size size{ceil_div(page.width * longer, page.longer_side()),
                  ceil_div(page.height * longer, page.longer_side())};
  if (!answers_in_pixels(endpoint)) return size;
  // The pixels are those of the image as the server has resized it. It leaves one alone that is
  // made of whole patches, and of no more than it usually allows.
  constexpr Pixels patch = 28;
  constexpr double most_pixels = 1280 * patch * patch;
  const double scale = std::min(1.0, std::sqrt(most_pixels / static_cast<double>(size.area())));
  const auto in_patches = [&](Pixels side) {
    return std::max<Pixels>(static_cast<Pixels>(static_cast<double>(side) * scale) / patch, 2) *
           patch;
  };
  return {in_patches(size.width), in_patches(size.height)};
}

Findings ask_model(const Endpoint& endpoint, const QuotaFile& quota, const PageJpeg& page) {
  VisionClient client(endpoint, quota);
  if (endpoint.service == "gemini") return ask_gemini(client, page);
  return endpoint.service == "mistral" ? ask_mistral(client, page)
                                       : ask_grounding_dino(client, page);
}

}  // namespace platen::indexer
