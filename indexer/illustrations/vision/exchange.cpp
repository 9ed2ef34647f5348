#include "indexer/illustrations/vision/exchange.hpp"

#include <thread>

#include "indexer/illustrations/vision/models.hpp"
#include "indexer/text/formats/page_builder.hpp"
#include "store/illustrations/wording.hpp"
#include "support/error.hpp"
#include "support/net/http_client.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::json;

/// For one page, in all. A limit that lasts longer is a quota, and holds up other work in vain.
constexpr Moment most_waiting = 150 * one_second;
constexpr int most_tries = 7;

/// Gemini and Replicate state it in the body.
std::optional<Moment> wait_asked_in(const HttpReply& reply, const Json& body) {
  if (reply.retry_after) return reply.retry_after;
  double seconds = number_in(value_at(body, "/retry_after").dump());
  for (const Json& detail : value_at(body, "/error/details"))
    seconds = std::max(seconds, number_in(text_at(detail, "/retryDelay")));
  if (seconds <= 0) return std::nullopt;
  return std::llround(std::min(seconds, 1e6) * one_second);
}

std::string cause_of(const Endpoint& endpoint, const HttpReply& reply, const Json& body) {
  std::string words;
  for (const char* place : {"/error/message", "/error", "/message", "/detail"}) {
    if (words.empty()) words = quotable(endpoint, text_at(body, place));
  }
  return fmt::format("{} answered {}{}{}", endpoint.service, reply.status,
                     words.empty() ? "" : ": ", words);
}

HttpReply send(const Endpoint& endpoint, const HttpCall& call) {
  try {
    return call_http(call);
  } catch (const Error& error) {
    fail(Fault::system, "{} cannot be reached: {}", endpoint.service, error.what());
  }
}

}  // namespace

Json exchange(const Endpoint& endpoint, const std::string& path, const Json& body) {
  HttpCall call{endpoint.url + path, {{"Content-Type", "application/json"}}};
  if (!body.is_null()) call.body = body.dump();
  if (endpoint.service == "grounding-dino" && call.body)
    call.headers.emplace_back("Prefer", "wait");
  if (const std::string key = endpoint.key(); !key.empty()) {
    const bool is_gemini = endpoint.service == "gemini";
    call.headers.emplace_back(is_gemini ? "x-goog-api-key" : "Authorization",
                              is_gemini ? key : "Bearer " + key);
  }
  Moment waited = 0;
  for (int tries = 1;; ++tries) {
    const HttpReply reply = send(endpoint, call);
    Json json = parse_reply(reply.body);
    if (reply.status / 100 == 2) {
      if (!json.is_object()) fail(Fault::system, "the reply of {} is not JSON", endpoint.service);
      return json;
    }
    const std::string cause = cause_of(endpoint, reply, json);
    const bool is_overloaded = reply.status == 429 || reply.status == 503;
    if (!is_overloaded && reply.status >= 500) throw Error(Fault::system, cause);
    const Moment wait = wait_asked_in(reply, json).value_or(one_second << (tries - 1));
    waited += wait;
    if (!is_overloaded || tries == most_tries || waited > most_waiting) throw Refusal(cause);
    std::this_thread::sleep_for(std::chrono::milliseconds(wait));
  }
}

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

}  // namespace platen::indexer
