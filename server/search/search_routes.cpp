
#include <map>

#include "server/api/json.hpp"
#include "server/http/document.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "store/catalogue/presentation.hpp"
#include "store/illustrations/gallery.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::server {
namespace {

/// A canvas's hits are never split, so a page of results may have more.
constexpr std::size_t hits_a_page = 100;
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
  reply.id = reply.whole;
  for (const char* name : {"motivation", "date", "user", "min", "from"}) {
    if (const auto value = request.parameter(name))
      reply.id += fmt::format("&{}={}", name, percent_encode(*value));
  }
  for (const char* name : {"date", "user"}) {
    if (request.parameter(name)) reply.ignored.emplace_back(name);
  }
  return reply;
}

/// Moves a hit to the canvas where it starts. Its parts on the other half of a split scan are left
/// out.
store::Side place_on_side(const store::Page& page, iiif::Hit& hit) {
  store::Side side = store::side_at(page, hit.parts.front().box);
  if (side.cut == 0 || hit.parts.front().box.empty()) return side;
  for (iiif::Passage& part : hit.parts) {
    part.box = side.part_of(part.box, page.leaf.scan.size);
    if (hit.granularity == iiif::Granularity::word) part.name = iiif::name_of(part.box);
  }
  const auto elsewhere =
      std::ranges::remove(hit.parts.begin() + 1, hit.parts.end(), Rect{}, &iiif::Passage::box);
  hit.parts.erase(elsewhere.begin(), elsewhere.end());
  return side;
}

std::string search(const Holdings& holdings, const Request& request, const std::string& book_id,
                   const std::string& service, const iiif::Addresses& urls) {
  iiif::SearchReply reply = reply_about(request, service);
  const store::Query query(request.parameter("q").value_or(""));
  const std::int64_t from = count_in(request, "from", "0");
  store::SearchIndex::Results results;
  if (asks_for_text(request))
    results = holdings.context.search->in_book(book_id, query, from, hits_a_page);
  std::map<std::pair<std::int64_t, bool>, iiif::PageHits> pages;
  const bool is_reversed = holdings.book(book_id).binding.description.is_right_to_left();
  const auto add = [&](const store::Page& page, iiif::Hit& hit) {
    const store::Side side = place_on_side(page, hit);
    pages
        .try_emplace({page.index, side.is_right != is_reversed},
                     iiif::PageHits{side.id(), side.on(page.leaf.scan.size).size()})
        .first->second.hits.push_back(std::move(hit));
  };
  for (auto& [page, hits] : results.pages) {
    if (page.book_id != book_id) continue;
    for (iiif::Hit& hit : hits) add(page, hit);
  }
  for (auto& [page, hit] : holdings.context.catalogue->read([&](const store::Snapshot& now) {
         return store::illustration_hits(now, book_id, query);
       })) {
    const bool is_asked = asks_for(
        request, {"non-painting", hit.parts.front().uri.empty() ? "commenting" : "linking"});
    const std::int64_t index = page.index;
    if (is_asked && index >= from && (results.next == 0 || index < results.next)) add(page, hit);
  }
  for (auto& [index, hits] : pages) reply.pages.push_back(std::move(hits));
  if (results.next > 0) reply.next = fmt::format("{}&from={}", reply.whole, results.next);
  reply.is_partial = from > 0 || results.next > 0;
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
          {"bookTitle", holdings.book(page.book_id).binding.description.title},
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
     "q motivation from"},
    {"GET", "/search/{edition}/{bookId}/autocomplete", readers, in_book<autocomplete>,
     "The words of a book that start so", "q motivation min"},
    {"GET", "/api/search", filtered, in_library, "Search all books", "q limit from"},
});

}  // namespace

RouteGroup search_routes() {
  return {"search", routes, error_as_json};
}

}  // namespace platen::server
