// The gallery's API for everybody.

#include <charconv>

#include "server/gallery/edits.hpp"
#include "server/gallery/records.hpp"
#include "store/books/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/search/gallery.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::Snapshot;

std::optional<double> share_in(const Request& request, std::string_view name) {
  const std::string text = request.parameter(name).value_or("");
  if (text.empty()) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size() && value >= 0 && value <= 1)
    return value;
  fail(Fault::bad_request, "The parameter {} must be a number from 0 to 1.", name);
}

store::GalleryFilter filter_in(const Call& call) {
  const auto given = [&](std::string_view name) {
    return call.request->parameter(name).value_or("");
  };
  store::GalleryFilter filter{.type = to_lower(trim(given("type"))),
                              .least_quality = share_in(*call.request, "minQuality").value_or(0),
                              .words = given("q")};
  if (!given("bookId").empty()) filter.book_id = call.holdings->book(given("bookId")).id;
  const std::string verified = to_lower(given("verified"));
  if (verified == "true" || verified == "false") {
    filter.is_verified = verified == "true";
  } else if (!verified.empty()) {
    fail(Fault::bad_request, "The parameter verified must be true or false.");
  }
  return filter;
}

std::vector<std::string> books_of(const Json& items) {
  std::vector<std::string> ids;
  for (const Json& item : items) ids.push_back(item.at("bookId"));
  return ids;
}

}  // namespace

Response list_gallery(const Call& call) {
  const Request& request = *call.request;
  store::GalleryFilter filter = filter_in(call);
  const std::int64_t limit = limit_of(request);
  const auto list = [&](const Snapshot& now) {
    const auto page =
        store::gallery_page(now, filter, request.parameter("after").value_or(""), limit);
    Json items = Json::array();
    for (const auto& found : page.items) items.push_back(item_json(call, now, found));
    std::string next = fmt::format("{}/api/gallery?limit={}&after={}", call.urls.base, limit,
                                   percent_encode(page.next));
    for (const char* name : {"verified", "bookId", "type", "minQuality", "q"}) {
      if (const auto value = request.parameter(name))
        next += fmt::format("&{}={}", name, percent_encode(*value));
    }
    return Json{{"items", std::move(items)},
                {"total", page.total},
                {"next", page.next.empty() ? Json() : Json(next)}};
  };
  Json json;
  call.filter([&](const store::HiddenBooks& hidden) {
    filter.hidden = hidden;
    json = call.read(list);
    return books_of(json.at("items"));
  });
  return json_response(json);
}

Response list_types(const Call& call) {
  Json types = Json::array();
  call.filter([&](const store::HiddenBooks& hidden) {
    for (const auto& [type, count] :
         call.read([&](const Snapshot& now) { return store::gallery_types(now, hidden); }))
      types.push_back({{"type", type}, {"count", count}});
    return std::vector<std::string>{};
  });
  return json_response({{"types", std::move(types)}});
}

Response list_similar(const Call& call) {
  const std::int64_t limit = call.request->parameter("limit") ? limit_of(*call.request) : 12;
  const store::Illustration model = illustration_of(call).illustration;
  Json items;
  call.filter([&](const store::HiddenBooks& hidden) {
    items = Json::array();
    call.read([&](const Snapshot& now) {
      for (const auto& [found, similarity] : store::illustrations_like(now, model, hidden, limit)) {
        items.push_back(item_json(call, now, found));
        items.back()["similarity"] = std::round(similarity * 1000) / 1000;
      }
    });
    return books_of(items);
  });
  return json_response({{"items", std::move(items)}});
}

Response list_detections(const Call& call) {
  Json items = Json::array();
  call.read([&](const Snapshot& now) {
    const store::Page page = store::listed_page(now, call.ids.at(0));
    for (const store::Illustration& record : store::illustrations_of(now, page.id).all) {
      if (record.is_listed()) items.push_back(record_json(call, now, {page, record}));
    }
  });
  return json_response({{"items", std::move(items)}});
}

Response show_record(const Call& call) {
  return record_response(call, call.ids.at(0));
}

Response redirect_to_crop(const Call& call) {
  const Request& request = *call.request;
  const auto page_id = request.parameter("pageId");
  if (!page_id) fail(Fault::bad_request, "The parameter pageId is needed.");
  Json box;
  for (const auto& [name, short_name] :
       {std::pair{"x", "x"}, {"y", "y"}, {"width", "w"}, {"height", "h"}}) {
    const auto value = share_in(request, request.parameter(name) ? name : short_name);
    if (!value) fail(Fault::bad_request, "The parameter {} is needed: a number from 0 to 1.", name);
    box[name] = *value;
  }
  return Response::redirect(crop_url(call, call.holdings->page(*page_id), box_in(box)));
}

}  // namespace platen::server
