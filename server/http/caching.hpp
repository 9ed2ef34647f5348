#pragma once

#include <ctime>
#include <optional>
#include <string>
#include <string_view>

#include "server/http/message.hpp"

namespace platen::server {

std::string http_date(std::time_t time);
std::optional<std::time_t> parse_http_date(std::string_view text);

/// What tells a cache whether its copy of a reply still holds.
struct Validators {
  std::string tag;  ///< The ETag, without its quotes.
  std::optional<std::time_t> modified;

  /// True if the request's conditions call for a 304.
  [[nodiscard]] bool match(const Request& request) const;
  void add_to(Response& response) const;
};

}  // namespace platen::server
