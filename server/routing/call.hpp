#pragma once

#include <string>
#include <vector>

#include "iiif/presentation/addresses.hpp"
#include "server/http/message.hpp"
#include "server/web/web_files.hpp"
#include "services/permitted.hpp"

namespace platen::services {
class Logins;
struct PdfCache;
}  // namespace platen::services

namespace platen::server {

class Authenticator;
class Metrics;
class PresentationCache;
class PublicUrls;
class RenderQueue;
class RouteTable;

/// The long-lived objects of the server that routes use beside the services' context: its caches,
/// its web files and its means of logging in. Application owns them all.
struct RouteDependencies {
  WebFiles* web_files;
  const PublicUrls* public_urls;
  const Authenticator* authenticator;
  services::Logins* logins;
  PresentationCache* documents;
  services::PdfCache* pdfs;
  RenderQueue* renders;
  const Metrics* metrics;
  const RouteTable* routes;
  std::vector<Lane*> lanes;
};

/// What a route is given: a request that has passed the route's guard, and who has sent it. The
/// route parses the request, calls a service with `*context` and `principal`, and writes the reply.
struct Call {
  const services::Context* context;
  const RouteDependencies* dependencies;
  const Request* request;
  iiif::Addresses urls;
  std::vector<std::string> ids;  ///< From the path, decoded.
  int version = 0;               ///< From the path, which `ids` leave out.
  services::Principal principal;
  services::Principal token_holder;      ///< As Authenticator::token_holder_of.
  iiif::RestrictionPointer restriction;  ///< Of the book that the path names.

  /// Whether the principal may read the book that the path names.
  [[nodiscard]] bool may_read() const {
    return services::may(principal, services::Action::read, restriction);
  }
  /// Whether to tell a viewer that its reader will be let in, for which a token is enough.
  [[nodiscard]] bool would_be_admitted(const iiif::RestrictionPointer& closed) const {
    return services::may(principal, services::Action::read, closed) ||
           services::may(token_holder, services::Action::read, closed);
  }
};

}  // namespace platen::server
