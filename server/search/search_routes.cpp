#include <array>

#include "server/http/document.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "server/search/search_json.hpp"

namespace platen::server {
namespace {

/// Content Search 1.0 goes with Presentation 2.1, and 2.0 with 3.0.
iiif::Addresses addresses_for_search(const Call& call) {
  return {call.urls.base, call.version == 1 ? iiif::Version::v2 : iiif::Version::v3};
}

/// The book in the path may have a successor, whose id the reply must have.
std::string search_service_url(const Call& call) {
  return call.urls.search(
      call.version, services::permitted_book(*call.context, call.principal, services::Action::read,
                                             call.ids.at(0))
                        .id);
}

/// A reply with only its own addresses, and the parameters that are ignored.
iiif::SearchReply reply_about(const Request& request, const std::string& service) {
  iiif::SearchReply reply{.whole = service +
                                   "?q=" + percent_encode(request.parameter("q").value_or(""))};
  if (const auto motivation = request.parameter("motivation"))
    reply.whole += "&motivation=" + percent_encode(*motivation);
  reply.id = reply.whole;
  for (const char* name : {"date", "user", "min", "from", "to", "start"}) {
    if (const auto value = request.parameter(name))
      reply.id += fmt::format("&{}={}", name, percent_encode(*value));
  }
  for (const char* name : {"date", "user"}) {
    if (request.parameter(name)) reply.ignored.emplace_back(name);
  }
  return reply;
}

Response search_book(const Call& call, const services::BookSearch& search) {
  const iiif::SearchReply reply =
      services::search_book(*call.context, call.principal, call.ids.at(0), search,
                            reply_about(*call.request, search_service_url(call)));
  return Document(iiif::search_json(reply, addresses_for_search(call)))
      .respond(*call.request, json_type);
}

Response autocomplete(const Call& call, const Autocomplete& query) {
  const std::string service = search_service_url(call);
  std::vector<iiif::Term> terms;
  if (query.wants_text)
    terms = services::complete_words(*call.context, call.principal, call.ids.at(0), query.words,
                                     query.least_count);
  return Document(iiif::terms_json(terms, reply_about(*call.request, service + "/autocomplete"),
                                   service, addresses_for_search(call)))
      .respond(*call.request, json_type);
}

HitList search_library(const Call& call, const services::LibrarySearch& search) {
  HitList list{services::search_library(*call.context, call.principal, search)};
  if (const auto from = list.results.next)
    list.next = fmt::format("{}/api/search?q={}&limit={}&from={}", call.urls.base,
                            percent_encode(search.words), search.limit, *from);
  return list;
}

using enum Guard;

constexpr auto search_table = std::to_array<Route>({
    {"GET", "/search/{edition}/{bookId}", readers, handler<search_book, documents::search_results>,
     "searchBook", "IIIF Content Search in a book", RouteLane::search},
    {"GET", "/search/{edition}/{bookId}/autocomplete", readers,
     handler<autocomplete, documents::search_terms>, "autocomplete",
     "The words of a book that start so", RouteLane::search},
    {"GET", "/api/search", filtered, handler<search_library>, "searchLibrary", "Search all books",
     RouteLane::search},
});

}  // namespace

RouteGroup search_routes() {
  return {"search", search_table, error_as_json};
}

}  // namespace platen::server
