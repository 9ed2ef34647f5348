#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <string>

#include "support/net/http_client.hpp"
#include "support/s3/credentials.hpp"
#include "support/s3/endpoint.hpp"
#include "support/s3/location.hpp"
#include "support/s3/reply_xml.hpp"
#include "support/settings/settings.hpp"

namespace platen::s3 {

/// A request to S3, before it is addressed and signed.
struct Request {
  Location object;
  std::string method = "GET";
  std::map<std::string, std::string> query;
  std::vector<std::pair<std::string, std::string>> headers;
  std::optional<std::string> body;
  std::size_t most_bytes = std::size_t{1} << 30;
};

/// Totals of the requests to S3 since the process started.
struct Traffic {
  std::uint64_t requests = 0;
  std::uint64_t bytes_fetched = 0;
  std::uint64_t failures = 0;
};

/// Signs and sends requests to S3, and retries them while that may help. Thread-safe.
class Transport {
 public:
  /// Throws Fault::bad_setting.
  explicit Transport(const Settings::S3& settings);

  /// Returns a successful reply, or a reply about the object itself: 404 if there is none, 412 or
  /// 416. An archived object throws Fault::system. All else throws Fault::busy with the cause, even
  /// a missing bucket or refused keys, since none of that shows that an object is gone.
  HttpReply send(Request request);

  [[nodiscard]] Traffic traffic() const { return {requests_, bytes_fetched_, failures_}; }

 private:
  /// Kept while the endpoint does not answer at all, so that requests can fail at once.
  struct Outage {
    std::string cause;
    Moment took = 0;  ///< How long the failed request waited.
    Moment next_try = 0;
  };

  void address(const Request& request, HttpCall& call);
  /// Returns nothing if no reply came and the call is worth another try.
  std::optional<HttpReply> exchange(const HttpCall& call, bool is_last_try);
  /// True if the reply shows that the bucket is in another region than the call was for.
  bool learns_region(const std::string& bucket, const HttpCall& call, const HttpReply& reply,
                     const Element& error);
  HttpReply persist(Request& request);

  const Endpoint endpoint_;
  const std::int64_t timeout_seconds_;
  CredentialSource credentials_;
  std::mutex mutex_;
  std::map<std::string, std::string> regions_;  ///< By bucket.
  std::optional<Outage> outage_;
  std::atomic<std::uint64_t> requests_ = 0;
  std::atomic<std::uint64_t> bytes_fetched_ = 0;
  std::atomic<std::uint64_t> failures_ = 0;
};

}  // namespace platen::s3
