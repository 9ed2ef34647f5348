#include "support/s3/location.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

constexpr std::string_view scheme = "s3://";

}  // namespace

bool is_url(std::string_view text) {
  return equal_ignoring_case(text.substr(0, scheme.size()), scheme);
}

Location Location::of(std::string_view url) {
  const std::string_view rest = is_url(url) ? url.substr(scheme.size()) : "";
  const std::string_view bucket = rest.substr(0, rest.find('/'));
  const bool is_name = std::ranges::all_of(
      bucket, [](char c) { return is_alphanumeric(c) || c == '-' || c == '.' || c == '_'; });
  if (bucket.empty() || !is_name)
    fail(Fault::bad_setting, "\"{}\" is not of the form s3://bucket/prefix", printable(url));
  return {std::string(bucket), std::string(trim(rest.substr(bucket.size()), "/"))};
}

std::string Location::url() const {
  return std::string(scheme) + bucket + (key.empty() ? "" : '/' + key);
}

Location Location::operator/(std::string_view path) const {
  return path.empty() ? *this : Location{bucket, prefix().append(path)};
}

}  // namespace platen::s3
