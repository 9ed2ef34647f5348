#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iiif/presentation/addresses.hpp"
#include "server/access/gate.hpp"
#include "server/http/message.hpp"
#include "server/pages/web_files.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

class BookPdfs;
class Logins;
class Metrics;
class PresentationCache;
class RenderQueue;
class RouteTable;

/// Those of the server that only a few routes need.
struct Parts {
  Gate* gate;
  const OperatorAccess* operators;
  Logins* logins;
  PresentationCache* documents;
  RenderQueue* renders;
  const Metrics* metrics;
  const RouteTable* routes;
  std::vector<Lane*> lanes;
  BookPdfs* pdfs;
};

/// A request to a route, which has passed its guard.
struct Call {
  const Holdings* holdings;
  WebFiles* web_files;
  const Parts* parts;
  const Request* request;
  iiif::Addresses urls;
  std::vector<std::string> ids;  ///< From the path, decoded.
  int version = 0;               ///< From the path, which `ids` leave out.
  Reader reader;
  iiif::RestrictionPointer restriction;  ///< Of the book that the path names.

  template <class Look>
  [[nodiscard]] auto read(const Look& look) const {
    return holdings->context.catalogue->read(look);
  }
  template <class What>
  void apply(What what) const {
    holdings->context.catalogue->apply({std::move(what)});
  }
  [[nodiscard]] bool may_read() const { return reader.may_read(restriction); }
  void filter(const Gate::List& list) const { parts->gate->filter(reader, list); }
};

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
enum class Pace {
  look_up,  ///< Documents, lists and edits.
  at_once,  ///< On the I/O thread, so it must not wait.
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
  Response (*answer)(const Call&) = nullptr;
  std::string_view summary;
  std::string_view inputs;  ///< With spaces between: the query's names for GET, else the body's.
  Pace pace = Pace::look_up;
};

struct RouteGroup {
  std::string_view kind;  ///< For the metrics and the log.
  std::span<const Route> routes;
  /// Called while the error is being handled. Without it, the answer is a plain sentence.
  Response (*on_error)(const Route&, const Call&, const Error&) = nullptr;
};

}  // namespace platen::server
