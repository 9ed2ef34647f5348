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
  /// When the content last may have changed. A file put back from a backup has an older `modified`
  /// than the copies that it outdates.
  std::time_t changed = 0;

  /// True if the request's conditions call for a 304.
  [[nodiscard]] bool match(const Request& request) const;
  void add_to(Response& response) const;
};

}  // namespace platen::server
