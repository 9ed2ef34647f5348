#include "server/http/caching.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"

namespace platen::server {
namespace {

// The names are English because the program never leaves the C locale.
constexpr const char* date_format = "%a, %d %b %Y %H:%M:%S GMT";

}  // namespace

std::string http_date(std::time_t time) {
  std::tm parts{};
  gmtime_r(&time, &parts);
  std::array<char, 40> text{};
  return {text.data(), std::strftime(text.data(), text.size(), date_format, &parts)};
}

std::optional<std::time_t> parse_http_date(std::string_view text) {
  const std::string terminated(text);
  for (const char* format : {date_format, "%A, %d-%b-%y %H:%M:%S GMT", "%a %b %d %H:%M:%S %Y"}) {
    std::tm parts{};
    if (strptime(terminated.c_str(), format, &parts) != nullptr) return timegm(&parts);
  }
  return std::nullopt;
}

bool Validators::match(const Request& request) const {
  if (const std::string_view tags = request.header("If-None-Match"); !tags.empty()) {
    return std::ranges::any_of(split(tags, ','), [this](std::string_view candidate) {
      candidate = trim(candidate);
      if (candidate.starts_with("W/")) candidate.remove_prefix(2);
      return candidate == "*" || trim(candidate, "\"") == tag;
    });
  }
  const std::string_view date = request.header("If-Modified-Since");
  if (!modified || date.empty()) return false;
  const auto since = parse_http_date(date);
  return since && *since >= *modified;
}

void Validators::add_to(Response& response) const {
  response.add("ETag", '"' + tag + '"');
  if (modified) response.add("Last-Modified", http_date(*modified));
}

}  // namespace platen::server
