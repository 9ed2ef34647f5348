#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "indexer/vision/quota_file.hpp"
#include "support/net/http_client.hpp"

namespace platen::indexer {

/// The requests to a vision service for one page. They end within Endpoint::longest_page.
class VisionClient {
 public:
  VisionClient(const Endpoint& endpoint, const QuotaFile& quota);

  [[nodiscard]] const Endpoint& endpoint() const { return *endpoint_; }

  /// POSTs the body, or GETs if it is null. It waits and asks again after a rate limit or a
  /// server's error. Throws Refusal, or Fault::system if another attempt at the page may help.
  nlohmann::json send(const std::string& path, const nlohmann::json& body);

 private:
  [[nodiscard]] HttpReply send_once(const HttpCall& call) const;
  /// Fails this page, and the pages that follow it.
  [[noreturn]] void stop_all_pages(const std::string& cause) const;

  const Endpoint* endpoint_;
  const QuotaFile* quota_;
  Moment last_request_by_;
};

}  // namespace platen::indexer
