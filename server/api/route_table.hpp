#pragma once

#include <span>
#include <string>
#include <vector>

#include "iiif/presentation/addresses.hpp"
#include "server/pages/web_files.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

/// A request to a route of a table.
struct Call {
  const Holdings* holdings;
  WebFiles* web_files;
  const Request* request;
  iiif::Addresses urls;
  std::vector<std::string> ids;  ///< From the path, decoded.

  template <class Look>
  [[nodiscard]] auto read(const Look& look) const {
    return holdings->context.catalogue->read(look);
  }
  template <class What>
  void apply(What what) const {
    holdings->context.catalogue->apply({std::move(what)});
  }
};

struct Route {
  std::string_view method;
  std::string_view pattern;  ///< With a star for each id.
  Response (*answer)(const Call&);
};

/// Such as "GET, HEAD, PATCH". Empty if no route has the path.
std::string methods_in(std::span<const Route> routes, std::string_view path);

/// Gives the call its ids. Null if there is none.
const Route* find_route(std::span<const Route> routes, std::string_view path, Call& call);

}  // namespace platen::server
