#include "support/s3/transport.hpp"

#include <algorithm>
#include <random>
#include <thread>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

/// Throttling is borne for longer: until the timeout.
constexpr int most_tries = 4;
constexpr Moment first_pause = 50;
constexpr Moment longest_pause = 2 * one_second;

/// In the canonical form of a signature, since older libcurls sign it as it stands.
std::string path_and_query(const Request& request) {
  std::string text;
  for (const std::string_view name : split(request.object.key, '/'))
    text += '/' + percent_encode(name);
  char separator = '?';
  for (const auto& [name, value] : request.query)
    text += std::exchange(separator, '&') + name + '=' + percent_encode(value);
  return text;
}

/// Copying, and ending an upload, may fail after their status 200 has been sent.
Element error_in(const Request& request, const HttpReply& reply) {
  if (reply.status < 300 && request.method == "GET") return {};
  Element root = Element::parse(reply.body);
  return root.name == "Error" ? std::move(root) : Element{};
}

std::string cause_of(const HttpReply& reply, const Element& error) {
  if (error.name.empty()) return fmt::format("it answers with status {}", reply.status);
  return printable(
      fmt::format("{} ({})", error.at("Code"), trim(error.at("Message").substr(0, 200), " .")));
}

/// For a random part of a time that doubles, so that those who failed together come back apart.
void pause_before(int next_try, Moment at_least) {
  thread_local std::minstd_rand random(std::random_device{}());
  const Moment most = std::min(first_pause << std::min(next_try - 2, 10), longest_pause);
  const Moment end =
      uptime() + std::max(at_least, std::uniform_int_distribution(most / 2, most)(random));
  while (uptime() < end) {
    Lane::checkpoint();
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

}  // namespace

Transport::Transport(const Settings::S3& settings)
    : endpoint_(Endpoint::from_environment("s3")),
      timeout_seconds_(settings.timeout_seconds),
      credentials_(settings) {}

void Transport::address(const Request& request, HttpCall& call) {
  const std::string& bucket = request.object.bucket;
  Credentials keys = credentials_.current();
  std::unique_lock lock(mutex_);
  const std::string region = regions_.try_emplace(bucket, endpoint_.region).first->second;
  lock.unlock();
  call.url = endpoint_.bucket_url(bucket, region) + path_and_query(request);
  call.headers = request.headers;
  if (!keys.session_token.empty())
    call.headers.emplace_back("x-amz-security-token", keys.session_token);
  call.signing = {region + ":s3", std::move(keys.key_id), std::move(keys.secret)};
}

std::optional<HttpReply> Transport::exchange(const HttpCall& call, bool is_last_try) {
  const Moment start = uptime();
  std::unique_lock lock(mutex_);
  if (outage_) {
    // Otherwise every request would wait out its own timeout, and use up the threads.
    if (start < outage_->next_try) throw Error(Fault::busy, outage_->cause);
    outage_->next_try = start + outage_->took;
    is_last_try = true;
  }
  lock.unlock();
  ++requests_;
  try {
    HttpReply reply = call_http(call);
    bytes_fetched_ += reply.body.size();
    lock.lock();
    outage_.reset();
    return reply;
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() != Fault::busy) fail(Fault::busy, "it sends more than was asked for");
    const Moment took = uptime() - start;
    const bool has_stalled = took >= timeout_seconds_ * one_second;
    if (!is_last_try && !has_stalled) return std::nullopt;
    lock.lock();
    outage_ = Outage{error.what(), has_stalled ? took : 0, has_stalled ? uptime() + one_second : 0};
    throw;
  }
}

bool Transport::learns_region(const std::string& bucket, const HttpCall& call,
                              const HttpReply& reply, const Element& error) {
  std::string region(reply.header("x-amz-bucket-region"));
  if (region.empty()) region = trim(error.at("Region"));
  // Some stores name their region in every error.
  if (call.signing && call.signing->scope == region + ":s3") return false;
  const bool is_name =
      std::ranges::all_of(region, [](char c) { return is_alphanumeric(c) || c == '-'; });
  if (region.empty() || !is_name || reply.status < 301 || reply.status > 400) return false;
  const std::scoped_lock lock(mutex_);
  regions_[bucket] = region;
  return true;
}

HttpReply Transport::persist(Request& request) {
  request.headers.emplace_back("x-amz-content-sha256",
                               sha256_hex(request.body ? *request.body : std::string_view()));
  HttpCall call{.body = std::move(request.body),
                .timeout = one_hour,
                .most_bytes = std::max<std::size_t>(request.most_bytes, 1 << 16),
                .method = request.method,
                .most_stalled_seconds = timeout_seconds_,
                .ca_file = endpoint_.ca_file};
  const Moment deadline = uptime() + (timeout_seconds_ * one_second);
  Moment asked_pause = 0;
  for (int tries = 1;; ++tries) {
    if (tries > 1) pause_before(tries, std::exchange(asked_pause, 0));
    address(request, call);
    auto reply = exchange(call, tries >= most_tries);
    if (!reply) continue;
    const int status = reply->status;
    const Element error = error_in(request, *reply);
    const std::string code = error.at("Code");
    if ((status < 300 && code.empty()) || code == "NoSuchKey" || status == 412 || status == 416)
      return std::move(*reply);
    if (code == "InvalidObjectState")
      fail(Fault::system, "it is in an archive storage class, and has to be restored first");
    asked_pause = reply->retry_after.value_or(0);
    const bool is_throttled = code == "SlowDown" || status == 429;
    const bool may_pass = status >= 500 || status < 300 || code == "RequestTimeout" ||
                          learns_region(request.object.bucket, call, *reply, error);
    const bool is_worth_another_try = is_throttled || (may_pass && tries < most_tries);
    if (uptime() + asked_pause > deadline || !is_worth_another_try) {
      const bool lacks_keys = status == 403 && call.signing && call.signing->key_id.empty();
      fail(Fault::busy, "{}{}", cause_of(*reply, error),
           lacks_keys ? "; neither AWS_ACCESS_KEY_ID nor the profile gives a key" : "");
    }
  }
}

HttpReply Transport::send(Request request) {
  const Lane::SlotLoan loan;
  try {
    return persist(request);
  } catch (const Error& error) {
    ++failures_;
    if (error.fault() != Fault::busy) throw;
    fail(Fault::busy, "the bucket {} is out of reach: {}", request.object.bucket, error.what());
  }
}

}  // namespace platen::s3
