#include "support/net/web_client.hpp"

#include <algorithm>
#include <memory>
#include <thread>

#include <curl/curl.h>

#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

constexpr int most_redirects = 10;
constexpr Moment first_wait = 500;
constexpr Moment longest_wait = 300 * one_second;
/// After so many, a host seems to be down, and gets one try for each request until it answers.
constexpr int most_failures = 6;

using Url = std::unique_ptr<CURLU, void (*)(CURLU*)>;

/// Manifests hold letters and spaces that a URL may not.
bool set(const Url& url, std::string_view text) {
  std::string escaped;
  for (const char c : trim(text)) {
    const bool is_in_host = std::ranges::count(escaped, '/') == 2 && is_web_url(escaped);
    escaped += (c > ' ' && c < 0x7f) || is_in_host ? std::string(1, c) : percent_encode({&c, 1});
  }
  return curl_url_set(url.get(), CURLUPART_URL, escaped.c_str(), 0) == CURLUE_OK;
}

std::string part_of(const Url& url, CURLUPart part) {
  char* text = nullptr;
  curl_url_get(url.get(), part, &text, 0);
  const std::unique_ptr<char, void (*)(void*)> owned(text, curl_free);
  return text ? text : "";
}

std::string host_and_port_in(const std::string& text) {
  const Url url(curl_url(), curl_url_cleanup);
  set(url, text);
  return to_lower(part_of(url, CURLUPART_HOST)) + ':' + part_of(url, CURLUPART_PORT);
}

bool may_pass(int status) {
  return status == 408 || status == 429 || (status >= 500 && status != 501);
}

}  // namespace

bool is_web_url(std::string_view text) {
  const std::string start = to_lower(trim(text).substr(0, 8));
  return start.starts_with("http://") || start.starts_with("https://");
}

std::string host_in(const std::string& text) {
  const Url url(curl_url(), curl_url_cleanup);
  set(url, text);
  return to_lower(part_of(url, CURLUPART_HOST));
}

std::string resolve_url(const std::string& base, const std::string& link) {
  const Url url(curl_url(), curl_url_cleanup);
  const std::size_t colon = link.find_first_of(":/?#");
  const bool is_relative = colon == std::string::npos || link[colon] != ':';
  if (is_relative) set(url, base);
  if ((!is_relative && !is_web_url(link)) || !set(url, link) ||
      !is_web_url(part_of(url, CURLUPART_URL)))
    fail(Fault::system, "\"{}\" is not an http or https URL", printable(link.substr(0, 200)));
  return part_of(url, CURLUPART_URL);
}

HttpReply WebClient::get_once(const HttpCall& call, const std::string& host) {
  std::unique_lock lock(mutex_);
  Host& state = hosts_[host];
  while (state.requests >= settings_.connections_per_host || Clock::now() < state.not_before) {
    if (state.not_before > Clock::now() + std::chrono::milliseconds(longest_wait))
      fail(Fault::system, "the server has asked for a long pause; run this again later");
    freed_.wait_for(lock, std::chrono::milliseconds(50));
  }
  ++state.requests;
  lock.unlock();
  const std::shared_ptr<void> release(nullptr, [&](void*) {
    const std::scoped_lock again(mutex_);
    --state.requests;
    freed_.notify_all();
  });
  HttpReply reply = call_http(call);
  if (may_pass(reply.status) && reply.retry_after) {
    const std::scoped_lock again(mutex_);
    state.not_before =
        std::max(state.not_before, Clock::now() + std::chrono::milliseconds(*reply.retry_after));
  }
  return reply;
}

HttpReply WebClient::get_patiently(const HttpCall& call) {
  const std::string host = host_and_port_in(call.url);
  for (int tries = 1;; ++tries) {
    HttpReply reply;
    std::string cause;
    try {
      reply = get_once(call, host);
    } catch (const Error& error) {
      if (error.fault() != Fault::busy) throw;
      cause = error.what();
    }
    const bool has_failed = !cause.empty() || may_pass(reply.status);
    std::unique_lock lock(mutex_);
    int& failures = hosts_[host].failures;
    if (!has_failed || tries >= settings_.tries || failures >= most_failures) {
      failures = has_failed ? failures + 1 : 0;
      if (!cause.empty()) throw Error(Fault::system, cause);
      return reply;
    }
    lock.unlock();
    if (!reply.retry_after)
      std::this_thread::sleep_for(
          std::chrono::milliseconds(std::min(first_wait << (tries - 1), longest_wait)));
  }
}

WebClient::Fetched WebClient::get(const std::string& url, std::string_view accept) {
  HttpCall call{.url = resolve_url("", url),
                .headers = {{"Accept", std::string(accept)}},
                .timeout = settings_.timeout_seconds * one_second,
                .most_bytes = static_cast<std::size_t>(settings_.max_mb) << 20,
                .contact = settings_.contact};
  for (int redirects = 0; redirects <= most_redirects; ++redirects) {
    HttpReply reply = get_patiently(call);
    if (reply.status == 200) return {std::move(reply.body), call.url};
    if (reply.location.empty()) {
      const bool is_final = reply.status == 401 || may_pass(reply.status);
      fail(is_final ? Fault::system : Fault::bad_request, "the server answered {}", reply.status);
    }
    call.url = resolve_url(call.url, reply.location);
  }
  fail(Fault::system, "there are more than {} redirects", most_redirects);
}

}  // namespace platen
