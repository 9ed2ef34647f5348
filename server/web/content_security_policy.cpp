#include "server/web/content_security_policy.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "support/text/strings.hpp"

namespace platen::server {

void add_content_security_policy(Response& response, std::string_view pattern,
                                 std::string_view base) {
  if (std::ranges::none_of(response.headers, [](const auto& header) {
        return header.first == "Content-Type" && header.second.starts_with("text/html");
      }))
    return;
  // The browser may know the server by another name than the ids have. A policy cannot name an
  // IPv6 address.
  const std::string_view origin = base.substr(0, base.find('/', base.find("//") + 2));
  const std::string own = contains(origin, "[") ? "'self'" : fmt::format("'self' {}", origin);
  const bool compiles_templates = pattern == "/universal-viewer";
  const bool may_be_framed =
      compiles_templates || pattern == "/mirador" || contains(pattern, "/token/");
  // OpenSeadragon and both viewers write styles into the page.
  response.add("Content-Security-Policy",
               fmt::format("default-src 'none'; script-src 'self'{2}; style-src 'self' "
                           "'unsafe-inline'; img-src {0} data: blob:; font-src 'self' data:; "
                           "connect-src {0}; frame-src {0}; form-action {0}; base-uri 'self'{1}",
                           own, may_be_framed ? "" : "; frame-ancestors 'self'",
                           compiles_templates ? " 'unsafe-eval'" : ""));
}

}  // namespace platen::server
