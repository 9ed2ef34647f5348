#include "server/access/authenticator.hpp"

#include "iiif/auth/services.hpp"
#include "services/access/policy.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

using iiif::Access;
using services::Principal;
using services::Role;

Authenticator::Authenticator(const services::Context& context, const PublicUrls& urls,
                             const std::optional<std::string>& admin_token)
    : urls_(&urls),
      user_header_(trim(context.settings.access.user_header)),
      operators_(context, urls, admin_token),
      readers_(context) {
  if (!user_header_.empty() && context.settings.server.trusted_proxies.empty())
    fail(Fault::bad_setting, "access.user_header needs the proxy in server.trusted_proxies");
}

Principal Authenticator::principal_of(const Request& request) const {
  Principal principal{.address = urls_->client_of(request)};
  if (request.header("Cookie").empty() && request.header("Authorization").empty()) return principal;
  if (operators_.is_operator(request)) {
    principal.name = "operator";
    // Another site can make a browser send the cookie, so alone it is only good for reading.
    const bool is_meant = request.is_reading() || operators_.may_change(request);
    principal.role = is_meant ? Role::administrator : Role::reader;
    principal.has_accepted_terms = true;
    return principal;
  }
  if (readers_.cookie_expiry(request, Access::login) > 0) principal.role = Role::reader;
  principal.has_accepted_terms = readers_.cookie_expiry(request, Access::clickthrough) > 0;
  return principal;
}

Principal Authenticator::token_holder_of(const Request& request) const {
  const std::string_view token = request.bearer_token();
  if (token.empty()) return {};
  return {.role = readers_.is_valid_token(token, Access::login) ? Role::reader : Role::visitor,
          .address = urls_->client_of(request),
          .has_accepted_terms = readers_.is_valid_token(token, Access::clickthrough)};
}

std::string_view Authenticator::name_from_proxy(const Request& request) const {
  if (user_header_.empty() || !urls_->is_from_proxy(request)) return {};
  const std::string_view name = trim(request.header(user_header_));
  // Apache writes this for a variable that is not set.
  return name == "(null)" ? "" : name;
}

void refuse(const iiif::Restriction& restriction, std::string_view base) {
  fail(Fault::unauthorised, "{} at {}", services::who_may_read(restriction),
       iiif::access_service_url(base, 2, restriction.access));
}

}  // namespace platen::server
