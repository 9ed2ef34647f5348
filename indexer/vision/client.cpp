#include "indexer/vision/client.hpp"

#include <thread>

#include "indexer/vision/replies.hpp"
#include "support/error.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::json;

/// With waits that double from a second, seven tries outlast a limit for the minute.
int most_tries_after(int status) {
  if (status == 429 || status == 503) return 7;
  return status == 408 || (status >= 500 && status != 501) ? 5 : 1;
}

HttpCall call_for(const Endpoint& endpoint, const std::string& path, const Json& body) {
  HttpCall call{.url = endpoint.url + path,
                .headers = {{"Content-Type", "application/json"}},
                .timeout = endpoint.timeout};
  if (!body.is_null()) call.body = body.dump();
  // Replicate then holds its reply back for up to a minute.
  if (endpoint.service == "grounding-dino" && call.body && endpoint.timeout > 70 * one_second)
    call.headers.emplace_back("Prefer", "wait");
  if (const std::string key = endpoint.key(); !key.empty()) {
    const bool is_gemini = endpoint.service == "gemini";
    call.headers.emplace_back(is_gemini ? "x-goog-api-key" : "Authorization",
                              is_gemini ? key : "Bearer " + key);
  }
  return call;
}

std::string cause_of(const Endpoint& endpoint, const HttpReply& reply, const Json& body) {
  const std::string words = quotable(endpoint, complaint_in(body));
  return fmt::format("{} answered {}{}{}", endpoint.service, reply.status,
                     words.empty() ? "" : ": ", words);
}

}  // namespace

VisionClient::VisionClient(const Endpoint& endpoint, const QuotaFile& quota)
    : endpoint_(&endpoint),
      quota_(&quota),
      last_request_by_(uptime() + endpoint.longest_page() - endpoint.timeout) {}

HttpReply VisionClient::send_once(const HttpCall& call) const {
  const Moment start = uptime();
  if (start > last_request_by_) {
    fail(Fault::system, "{} has not finished the page in time (illustrations.timeout_seconds)",
         endpoint_->service);
  }
  try {
    return call_http(call);
  } catch (const Error& error) {
    constexpr Moment rounding = 10;
    if (uptime() - start + rounding < call.timeout)
      fail(Fault::system, "{} cannot be reached: {}", endpoint_->service, error.what());
    fail(Fault::system, "{} has not answered within {} seconds (illustrations.timeout_seconds)",
         endpoint_->service, call.timeout / one_second);
  }
}

void VisionClient::stop_all_pages(const std::string& cause) const {
  quota_->note_used_up(cause);
  throw Refusal(cause);
}

Json VisionClient::send(const std::string& path, const Json& body) {
  const HttpCall call = call_for(*endpoint_, path, body);
  const Moment started_at = now();
  Moment waited = 0;
  for (int tries = 1;; ++tries) {
    // A GET fetches a result that has been paid for.
    if (const std::string reason = quota_->reason_to_stop(); call.body && !reason.empty())
      throw Refusal(reason);
    const HttpReply reply = send_once(call);
    Json json = parse_reply(reply.body);
    if (reply.status / 100 == 2) {
      if (!json.is_object()) fail(Fault::system, "the reply of {} is not JSON", endpoint_->service);
      if (call.body) quota_->note_answer();
      return json;
    }
    const std::string cause = cause_of(*endpoint_, reply, json);
    if (const std::string_view quota = used_up_quota(reply.status, json); !quota.empty())
      stop_all_pages(fmt::format("the {} is used up: {}", quota, cause));
    const Moment wait =
        reply.retry_after.value_or(wait_asked_in(json).value_or(one_second << (tries - 1)));
    waited += wait;
    if (tries >= most_tries_after(reply.status) || waited > most_waiting) {
      // If other pages have got through meanwhile, this one has only lost its turn to them.
      if (reply.status == 429 && !quota_->has_answered_since(started_at))
        stop_all_pages("the limit lasts too long to wait for: " + cause);
      throw Refusal(cause);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(wait));
  }
}

}  // namespace platen::indexer
