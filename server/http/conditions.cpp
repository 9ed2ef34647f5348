#include "server/http/conditions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "server/http/caching.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// Both ends are included. It is unsatisfiable if `first` is not inside the body.
struct ByteRange {
  std::uint64_t first;
  std::uint64_t last;
};

bool matches_strongly(std::string_view tag, const Response& response) {
  return tag.starts_with('"') && tag == response.header("ETag");
}

bool is_unchanged(const Request& request, const Response& response) {
  if (const std::string_view tags = request.header("If-Match"); !tags.empty()) {
    return tags == "*" || std::ranges::any_of(split(tags, ','), [&](std::string_view tag) {
             return matches_strongly(trim(tag), response);
           });
  }
  const auto since = parse_http_date(request.header("If-Unmodified-Since"));
  const auto modified = parse_http_date(response.header("Last-Modified"));
  return !since || !modified || *modified <= *since;
}

/// A number that is too long to hold lies past the end of any body.
std::optional<std::uint64_t> parse_position(std::string_view digits) {
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return std::nullopt;
  return parse_integer(digits).value_or(INT64_MAX);
}

/// Nothing unless the header is one valid range of bytes. A server may ignore any other.
std::optional<ByteRange> parse_range(std::string_view header, std::uint64_t size) {
  constexpr std::string_view unit = "bytes=";
  if (!equal_ignoring_case(header.substr(0, unit.size()), unit)) return std::nullopt;
  const auto ends = split(trim(header.substr(unit.size()), " \t,"), '-');
  if (ends.size() != 2) return std::nullopt;
  const auto first = parse_position(ends[0]);
  const auto last = parse_position(ends[1]);
  if (ends[0].empty() && last) return ByteRange{size - std::min(*last, size), size - 1};
  if (first && ends[1].empty()) return ByteRange{*first, size - 1};
  if (first && last && *first <= *last) return ByteRange{*first, std::min(*last, size - 1)};
  return std::nullopt;
}

void apply_range(const Request& request, Response& response) {
  const std::uint64_t size = response.body ? response.body->size() : 0;
  const auto range = size > 0 ? parse_range(request.header("Range"), size) : std::nullopt;
  const std::string_view tag = request.header("If-Range");
  if (!range || (!tag.empty() && !matches_strongly(tag, response))) return;
  if (range->first >= size) {
    response = Response::text(416, fmt::format("The range lies outside the {} bytes.", size));
    response.add("Content-Range", fmt::format("bytes */{}", size));
    return;
  }
  response.status = 206;
  response.add("Content-Range", fmt::format("bytes {}-{}/{}", range->first, range->last, size));
  response.body = std::make_shared<const SourceRange>(response.body, range->first,
                                                      range->last - range->first + 1);
}

}  // namespace

void apply_conditions(const Request& request, Response& response) {
  if (!request.is_reading() || (response.status != 200 && response.status != 304)) return;
  if (!is_unchanged(request, response)) {
    response =
        Response::text(412, "It is not the version that If-Match or If-Unmodified-Since names.");
  } else if (request.method == "GET" && response.status == 200 &&
             response.header("Accept-Ranges") == "bytes") {
    apply_range(request, response);
  }
}

}  // namespace platen::server
