#pragma once

#include <span>
#include <string_view>

#include "server/routing/handler.hpp"
#include "support/error.hpp"

namespace platen::server {

/// Who gets an answer. The book is that of the first id in the path: a {bookId}, {pageId} or
/// {illustrationId}.
enum class Guard {
  operators,
  readers,    ///< Those who may read the book.
  described,  ///< Anybody, but the route gives the book's content only if `Call::may_read`.
  filtered,   ///< Anybody, but the route leaves out the books that the caller may not read.
  image,      ///< As `readers`, once the image is found. ImageRoutes answers it.
  anybody,    ///< It has nothing of any book's content.
};

/// The lane in which a route is answered, so that slow work holds up only its own kind. No route
/// shares a lane with the Image API.
enum class RouteLane {
  documents,  ///< Also lists and edits.
  at_once,    ///< On the I/O thread, so it must not wait.
  whole_book,
  card,
  password,
  search,
  probe,  ///< What load balancers and monitors ask.
};

struct Route {
  std::string_view method;
  /// {version} is 2 or 3, {edition} 1 or 2, and {file} all the rest of the path.
  std::string_view pattern;
  Guard guard = Guard::operators;
  RouteHandler handler;
  std::string_view id;  ///< Its operationId, after which generated clients name their function.
  std::string_view summary;
  RouteLane lane = RouteLane::documents;
  /// Asked if what the path names is not there. Gives the URL of what has taken its place, as when
  /// a book has become a collection; or else an empty text.
  std::string (*replacement)(const Call&) = nullptr;
};

struct RouteGroup {
  std::string_view kind;  ///< For the metrics and the log.
  std::span<const Route> routes;
  /// Called while the error is being handled. Without it, the answer is `error_response`.
  Response (*on_error)(const Route&, const Call&, const Error&) = nullptr;
};

}  // namespace platen::server
