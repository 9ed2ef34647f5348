#include "server/urls/public_urls.hpp"

#include <algorithm>

#include <boost/url/parse.hpp>

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

bool is_made_of(std::string_view text, std::string_view punctuation) {
  return std::ranges::all_of(text, [&](char c) {
    return is_alphanumeric(c) || punctuation.find(c) != std::string_view::npos;
  });
}

std::optional<std::string> normalise_prefix(std::string_view text) {
  const std::string_view inner = trim(text, "/");
  if (!is_made_of(inner, "-._~/%:@+")) return std::nullopt;
  return inner.empty() ? "" : '/' + std::string(inner);
}

std::string checked_prefix(std::string_view text) {
  if (auto prefix = normalise_prefix(text)) return *prefix;
  fail(Fault::bad_setting, "server.prefix must be a path such as /scans, not \"{}\"", text);
}

std::string checked_public_url(const std::string& text, const std::string& prefix) {
  if (text.empty()) return text;
  const auto url = boost::urls::parse_uri(text);
  if (!url || (url->scheme() != "http" && url->scheme() != "https") ||
      url->encoded_host().empty() || url->has_userinfo() || url->has_query() ||
      url->has_fragment()) {
    fail(Fault::bad_setting,
         "server.public_url must be an address such as https://example.org/scans, not \"{}\"",
         text);
  }
  const bool has_path = !trim(std::string(url->encoded_path()), "/").empty();
  return std::string(trim(text, "/")) + (has_path ? "" : prefix);
}

/// Of several proxies' values, that of the one we trust.
std::string_view last_value(std::string_view list) {
  return trim(split(list, ',').back());
}

/// From the customary header, or else from the standard one.
std::string_view forwarded(const Request& request, std::string_view key, std::string_view header) {
  if (const std::string_view value = last_value(request.header(header)); !value.empty())
    return value;
  for (const std::string_view pair : split(last_value(request.header("Forwarded")), ';')) {
    const auto equals = pair.find('=');
    if (equals != std::string_view::npos &&
        equal_ignoring_case(trim(pair.substr(0, equals)), key)) {
      return trim(pair.substr(equals + 1), " \"");
    }
  }
  return {};
}

bool has_port(std::string_view host) {
  return contains(host, ":") && !host.ends_with(']');
}

}  // namespace

PublicUrls::PublicUrls(const Settings::Server& settings)
    : prefix_(checked_prefix(settings.prefix)),
      fixed_base_(checked_public_url(settings.public_url, prefix_)),
      trusted_proxies_(settings.trusted_proxies, "server.trusted_proxies") {}

std::string PublicUrls::base_of(const Request& request) const {
  if (!fixed_base_.empty()) return fixed_base_;
  std::string scheme = request.is_secure ? "https" : "http";
  std::string host(request.header("Host"));
  std::optional<std::string> outer_prefix = "";
  if (is_from_proxy(request)) {
    if (equal_ignoring_case(forwarded(request, "proto", "X-Forwarded-Proto"), "https"))
      scheme = "https";
    if (const auto outer = forwarded(request, "host", "X-Forwarded-Host"); !outer.empty())
      host = outer;
    const std::string_view port = last_value(request.header("X-Forwarded-Port"));
    if (!port.empty() && !has_port(host) && port != (scheme == "https" ? "443" : "80")) {
      host.append(":").append(port);
    }
    outer_prefix = normalise_prefix(last_value(request.header("X-Forwarded-Prefix")));
  }
  if (host.empty()) host = request.local_authority;
  if (!is_made_of(host, "-._:[]")) fail(Fault::bad_request, "The Host header is not valid.");
  if (!outer_prefix) fail(Fault::bad_request, "The X-Forwarded-Prefix header is not valid.");
  return scheme.append("://").append(host).append(*outer_prefix).append(prefix_);
}

std::string PublicUrls::client_of(const Request& request) const {
  std::string client = request.peer;
  auto hops = split(request.header("X-Forwarded-For"), ',');
  if (trim(hops.back()).empty()) hops = {forwarded(request, "for", "X-Forwarded-For")};
  // Only what a trusted proxy has added is known to be true.
  for (; !hops.empty() && !trim(hops.back()).empty() && trusted_proxies_.contains(client);
       hops.pop_back())
    client = bare_address(trim(hops.back()).substr(0, 64));
  return client;
}

}  // namespace platen::server
