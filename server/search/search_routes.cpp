#include "server/api/json.hpp"
#include "server/http/document.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "server/search/book_hits.hpp"
#include "store/books/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::server {
namespace {

constexpr std::int64_t most_terms = 20;
constexpr Pixels widest_crop = 1200;

std::int64_t count_in(const Request& request, std::string_view name, std::string_view fallback) {
  const std::int64_t count =
      parse_integer(request.parameter(name).value_or(std::string(fallback))).value_or(-1);
  if (count < 0 || count > 1'000'000'000)
    fail(Fault::bad_request, "The parameter {} must be a whole number.", name);
  return count;
}

/// True if it asks for any motivation at all.
bool asks_for(const Request& request, std::initializer_list<std::string_view> words) {
  const std::string motivations = request.parameter("motivation").value_or("");
  return motivations.empty() ||
         std::ranges::any_of(split(motivations, ' '), [&](std::string_view word) {
           return std::ranges::count(words, word.substr(word.find(':') + 1)) > 0;
         });
}

/// The text is `supplementing` in 3.0 and `painting` in 2.1, and a client may ask for either.
bool asks_for_text(const Request& request) {
  return asks_for(request, {"painting", "supplementing"});
}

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

ResultCursor cursor_of(const Request& request) {
  ResultCursor cursor{count_in(request, "from", "0")};
  if (request.parameter("to")) cursor.to = count_in(request, "to", "");
  if (request.parameter("start")) cursor.start = count_in(request, "start", "");
  return cursor;
}

std::string search(const Holdings& holdings, const Request& request, const std::string& book_id,
                   const std::string& service, const iiif::Addresses& urls) {
  const std::string typed = request.parameter("q").value_or("");
  const Motivations wanted{asks_for_text(request),
                           asks_for(request, {"non-painting", "commenting"}),
                           asks_for(request, {"non-painting", "linking"})};
  const ResultCursor cursor = cursor_of(request);
  // A parameter that is empty or absent restricts nothing.
  const bool has_query = !trim(typed).empty();
  iiif::SearchReply reply;
  const auto fill = [&](const BookHits& hits) {
    reply = reply_about(request, service);
    reply.has_query = has_query;
    fill_result_page(hits, cursor, reply);
  };
  if (has_query) {
    find_in_book(holdings, holdings.book(book_id), store::Query(typed), wanted, fill);
  } else {
    list_annotations(holdings, holdings.book(book_id), wanted, fill);
  }
  return iiif::search_json(reply, urls);
}

/// The last word is completed, and those before it stay.
std::string autocomplete(const Holdings& holdings, const Request& request,
                         const std::string& book_id, const std::string& service,
                         const iiif::Addresses& urls) {
  const std::string typed = request.parameter("q").value_or("");
  const std::size_t last_word = typed.rfind(' ') + 1;
  const std::vector<std::string> started = search_terms(typed.substr(last_word));
  std::vector<iiif::Term> terms;
  if (started.size() == 1 && asks_for_text(request)) {
    terms = holdings.context.search->terms_in_book(book_id, started[0],
                                                   count_in(request, "min", "1"), most_terms);
  }
  std::ranges::sort(terms, {}, &iiif::Term::text);
  for (iiif::Term& term : terms) term.text.insert(0, typed, 0, last_word);
  return iiif::terms_json(terms, reply_about(request, service + "/autocomplete"), service, urls);
}

Json box_json(const Rect& box) {
  return box.empty()
             ? Json()
             : Json{{"x", box.x}, {"y", box.y}, {"width", box.width}, {"height", box.height}};
}

/// The hit's line with a margin. Of a very long line, the stretch around the hit.
Rect crop_for(const iiif::Hit& hit, Size page) {
  const Rect& line = hit.line;
  const Rect& match = hit.parts.front().box;
  const Pixels margin = std::max<Pixels>(std::min(line.height, line.width) / 4, 1);
  const Pixels reach = 20 * line.height;
  return Rect::between(std::max(line.x - margin, match.x - reach), line.y - margin,
                       std::min(line.right() + margin, match.right() + reach),
                       line.bottom() + margin)
      .clipped_to(Rect::of(page));
}

Json hit_json(const Holdings& holdings, const store::SearchIndex::Found& found,
              const iiif::Addresses& urls) {
  const auto& [page, hits] = found;
  const iiif::Hit& hit = hits.front();
  const Rect crop = hit.line.empty() ? Rect{} : crop_for(hit, page.leaf.scan.size);
  Json image;
  if (!crop.empty()) {
    image =
        fmt::format("{}/{}/!{},{}/0/default.jpg", urls.image_service(page.id), iiif::name_of(crop),
                    std::min(crop.width, widest_crop), std::min(crop.height, widest_crop));
  }
  return {{"bookId", page.book_id},
          {"bookTitle", holdings.book(page.book_id).source.description.title},
          {"pageId", page.id},
          {"pageIndex", page.index},
          {"pageLabel", store::label_of(page)},
          {"canvas", urls.canvas(store::side_at(page, hit.parts.front().box).id())},
          {"hitsOnPage", hits.size()},
          {"before", hit.before},
          {"match", hit.match},
          {"after", hit.after},
          {"box", box_json(hit.parts.front().box)},
          {"crop", box_json(crop)},
          {"imageUrl", image}};
}

template <auto Write>
Response in_book(const Call& call) {
  const iiif::Addresses urls{call.urls.base,
                             call.version == 1 ? iiif::Version::v2 : iiif::Version::v3};
  const std::string id = call.holdings->book(call.ids.at(0)).id;
  return Document(Write(*call.holdings, *call.request, id, urls.search(call.version, id), urls))
      .respond(*call.request, "application/json");
}

Response in_library(const Call& call) {
  const Request& request = *call.request;
  const std::string typed = request.parameter("q").value_or("");
  if (trim(typed).empty())
    fail(Fault::bad_request, "The parameter q must hold what to search for.");
  const std::int64_t limit = limit_of(request);
  store::SearchIndex::Results results;
  call.filter([&](const store::HiddenBooks& hidden) {
    results = call.holdings->context.search->in_library(store::Query(typed), hidden,
                                                        count_in(request, "from", "0"), limit);
    std::vector<std::string> shown;
    shown.reserve(results.pages.size());
    for (const auto& found : results.pages) shown.push_back(found.page.book_id);
    return shown;
  });
  Json hits = Json::array();
  for (const auto& found : results.pages)
    hits.push_back(hit_json(*call.holdings, found, call.urls));
  Json next;
  if (results.next > 0)
    next = fmt::format("{}/api/search?q={}&limit={}&from={}", call.urls.base, percent_encode(typed),
                       limit, results.next);
  return json_response({{"hits", std::move(hits)}, {"total", results.total}, {"next", next}});
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/search/{edition}/{bookId}", readers, in_book<search>, "IIIF Content Search",
     "q motivation from to start", RouteLane::search},
    {"GET", "/search/{edition}/{bookId}/autocomplete", readers, in_book<autocomplete>,
     "The words of a book that start so", "q motivation min", RouteLane::search},
    {"GET", "/api/search", filtered, in_library, "Search all books", "q limit from",
     RouteLane::search},
});

}  // namespace

RouteGroup search_routes() {
  return {"search", routes, error_as_json};
}

}  // namespace platen::server
