#include "support/net/http_client.hpp"

#include <memory>

#include <curl/curl.h>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/version.hpp"

namespace platen {
namespace {

struct Download {
  std::string bytes;
  std::size_t most;
};

std::size_t take_bytes(const char* bytes, std::size_t /*one*/, std::size_t count, void* target) {
  auto& download = *static_cast<Download*>(target);
  if (download.bytes.size() + count > download.most) return 0;
  download.bytes.append(bytes, count);
  return count;
}

using HeaderList = std::unique_ptr<curl_slist, void (*)(curl_slist*)>;

HeaderList header_list(const HttpCall& call) {
  // "Expect:" keeps libcurl from waiting for leave to send a large body. But it would sign that
  // header without sending it.
  HeaderList list(curl_slist_append(nullptr, call.signing ? "Accept: */*" : "Expect:"),
                  curl_slist_free_all);
  for (const auto& [name, value] : call.headers) {
    if (value.find_first_of("\r\n") != std::string::npos)
      fail(Fault::system, "the header {} would hold a line break", name);
    if (!list || !curl_slist_append(list.get(), fmt::format("{}: {}", name, value).c_str()))
      throw std::bad_alloc();
  }
  return list;
}

void sign(CURL* curl, const HttpCall::Signing& signing) {
  curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
  if (signing.key_id.empty()) return;  // Anybody may read a public bucket.
  curl_easy_setopt(curl, CURLOPT_AWS_SIGV4, ("aws:amz:" + signing.scope).c_str());
  curl_easy_setopt(curl, CURLOPT_USERNAME, signing.key_id.c_str());
  curl_easy_setopt(curl, CURLOPT_PASSWORD, signing.secret.c_str());
}

int stop_with_lane(void* /*user*/, curl_off_t /*to_receive*/, curl_off_t /*received*/,
                   curl_off_t /*to_send*/, curl_off_t /*sent*/) {
  try {
    Lane::checkpoint();
    return 0;
  } catch (const Error&) {
    return 1;
  }
}

void limit_stalls(CURL* curl, long seconds) {
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, seconds);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, seconds);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, stop_with_lane);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
}

}  // namespace

std::string_view HttpReply::header(std::string_view name) const {
  for (const auto& [own, value] : headers) {
    if (equal_ignoring_case(own, name)) return value;
  }
  return {};
}

HttpReply call_http(const HttpCall& call) {
  // Kept, so that the next call finds its connection open.
  thread_local const std::unique_ptr<CURL, void (*)(CURL*)> kept(curl_easy_init(),
                                                                 curl_easy_cleanup);
  CURL* curl = kept.get();
  if (curl == nullptr) throw std::bad_alloc();
  const HeaderList headers = header_list(call);
  Download download{"", call.most_bytes};
  const std::string agent =
      fmt::format("Platen/{} ({})", program_version(),
                  call.contact.empty() ? "IIIF client" : printable(call.contact));
  curl_easy_reset(curl);
  curl_easy_setopt(curl, CURLOPT_URL, call.url.c_str());
  curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, static_cast<long>(call.timeout));
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 20L);
  curl_easy_setopt(curl, CURLOPT_USERAGENT, agent.c_str());
  if (call.signing) sign(curl, *call.signing);
  if (!call.signing) curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
  if (call.most_stalled_seconds > 0) limit_stalls(curl, call.most_stalled_seconds);
  if (!call.ca_file.empty()) curl_easy_setopt(curl, CURLOPT_CAINFO, call.ca_file.c_str());
  if (call.avoids_proxy) curl_easy_setopt(curl, CURLOPT_NOPROXY, "*");
  if (call.method == "HEAD") {
    curl_easy_setopt(curl, CURLOPT_NOBODY, 1L);
  } else if (!call.method.empty()) {
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call.method.c_str());
  }
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, take_bytes);
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, &download);
  if (call.body) {
    curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(call.body->size()));
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, call.body->data());
  }
  const CURLcode code = curl_easy_perform(curl);
  if (code == CURLE_WRITE_ERROR)
    fail(Fault::bad_request, "the reply is larger than {} MB", call.most_bytes >> 20);
  if (code != CURLE_OK) fail(Fault::busy, "{}", curl_easy_strerror(code));

  long status = 0;
  curl_off_t seconds = 0;
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
  curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &seconds);
  HttpReply reply{static_cast<int>(status), std::move(download.bytes)};
  if (seconds > 0) reply.retry_after = std::min<Moment>(seconds, one_day) * one_second;
  const char* location = nullptr;
  curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &location);
  if (location) reply.location = location;
  for (curl_header* each = nullptr; (each = curl_easy_nextheader(curl, CURLH_HEADER, -1, each));)
    reply.headers.emplace_back(each->name, each->value);
  return reply;
}

}  // namespace platen
