#pragma once

#include "server/routing/route.hpp"

namespace platen::server {

/// Finds a request's route, and lets nothing reach it but through its guard.
class RouteTable {
 public:
  struct Match {
    const RouteGroup* group = nullptr;
    const Route* route = nullptr;  ///< Null if none has the path with this method.
    std::string methods;           ///< Those of the path, such as "GET, HEAD, PATCH".
  };

  /// Throws std::logic_error if a route's guard does not suit its path, or its id is not its own.
  explicit RouteTable(std::vector<RouteGroup> groups);

  [[nodiscard]] std::span<const RouteGroup> groups() const { return groups_; }

  /// Gives the call its ids and version. Throws Fault::bad_request if one cannot be decoded.
  [[nodiscard]] Match find(std::string_view path, Call& call) const;

  /// May wait for the disk.
  static Response answer(const Match& match, Call& call);

 private:
  std::vector<RouteGroup> groups_;
};

}  // namespace platen::server
