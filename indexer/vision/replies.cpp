#include "indexer/vision/replies.hpp"

#include <fmt/core.h>

#include "indexer/text/formats/page_builder.hpp"
#include "store/illustrations/wording.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::json;

/// Mistral, and other servers that are built on FastAPI, list the fields that they refuse. Each
/// item also repeats its input, which may be the whole image.
std::string refused_fields(const Json& list) {
  std::string words;
  for (const Json& item : list) {
    std::string field;
    for (const Json& step : value_at(item, "/loc"))
      field +=
          (field.empty() ? "" : ".") + (step.is_string() ? step.get<std::string>() : step.dump());
    const std::string problem = text_at(item, "/msg");
    if (problem.empty()) continue;
    words += fmt::format("{}{}{}{}", words.empty() ? "" : "; ", field, field.empty() ? "" : ": ",
                         problem);
  }
  return words;
}

}  // namespace

Json parse_reply(std::string_view text) {
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) { return depth < 32; };
  return Json::parse(text, is_shallow, false);
}

Json value_at(const Json& json, const std::string& pointer) {
  const Json::json_pointer place(pointer);
  return json.contains(place) ? json.at(place) : Json();
}

std::string text_at(const Json& json, const std::string& pointer) {
  const Json value = value_at(json, pointer);
  return value.is_string() ? value.get<std::string>() : "";
}

std::string quotable(const Endpoint& endpoint, std::string words) {
  const std::string key = endpoint.key();
  for (std::size_t at = 0; !key.empty() && (at = words.find(key, at)) != std::string::npos; at += 3)
    words.replace(at, key.size(), "...");
  return text_of(letters_of(store::tidy_description(words)).substr(0, 300));
}

std::string complaint_in(const Json& body) {
  for (const char* place : {"/error/message", "/error", "/message", "/message/detail", "/detail"}) {
    const Json value = value_at(body, place);
    std::string words = value.is_array() ? refused_fields(value) : text_at(value, "");
    if (!words.empty()) return words;
  }
  return "";
}

std::optional<Moment> wait_asked_in(const Json& body) {
  double seconds = number_in(value_at(body, "/retry_after").dump());
  for (const Json& detail : value_at(body, "/error/details"))
    seconds = std::max(seconds, number_in(text_at(detail, "/retryDelay")));
  if (seconds <= 0) return std::nullopt;
  return std::llround(std::min(seconds, 1e6) * one_second);
}

std::string_view used_up_quota(int status, const Json& body) {
  if (status == 402 || text_at(body, "/error/code") == "insufficient_quota") return "credit";
  // Gemini asks for a wait of some seconds even then.
  for (const Json& detail : value_at(body, "/error/details")) {
    for (const Json& violation : value_at(detail, "/violations")) {
      const std::string quota = text_at(violation, "/quotaId");
      if (contains(quota, "PerDay") || contains(quota, "Daily")) return "quota for the day";
    }
  }
  return "";
}

}  // namespace platen::indexer
