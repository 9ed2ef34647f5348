// An illustration's own page and its preview card. Both are read by programs that run no script.

#include <fmt/format.h>

#include "imaging/pictures/card.hpp"
#include "server/gallery/citation.hpp"
#include "server/gallery/records.hpp"
#include "server/http/caching.hpp"
#include "support/hash.hpp"

namespace platen::server {
namespace {

constexpr Size shown_room{1400, 1400};

Json schema_json(const Call& call, const store::PlacedIllustration& found,
                 const store::Description& about, const Citation& citation) {
  const auto& [page, record] = found;
  Json book{
      {"@type", "Book"}, {"name", about.title}, {"url", call.urls.base + "/?book=" + page.book_id}};
  for (const std::string& author : about.authors)
    book["author"].push_back({{"@type", "Person"}, {"name", author}});
  if (!about.year.empty()) book["datePublished"] = about.year;
  if (!about.doi.empty()) book["identifier"] = about.doi;
  Json image{{"@context", "https://schema.org"},
             {"@type", "ImageObject"},
             {"@id", call.urls.illustration(record.id)},
             {"url", call.urls.illustration(record.id)},
             {"name", citation.title()},
             {"genre", record.type()},
             {"contentUrl", crop_url(call, page, record.shown.box)},
             {"encodingFormat", "image/jpeg"},
             {"isPartOf", std::move(book)}};
  if (about.rights.starts_with("http")) image["license"] = about.rights;
  if (!about.attribution.empty()) image["creditText"] = about.attribution;
  return image;
}

}  // namespace

Response show_picture_page(const Call& call) {
  const store::PlacedIllustration found = illustration_of(call);
  const auto& [page, record] = found;
  const store::Description about = call.holdings->book(page.book_id).source.description;
  const Citation citation(found, about, call.urls);
  const std::string html = call.dependencies->web_files->fill(
      "gallery-image.html",
      {{"id", record.id},
       {"url", call.urls.illustration(record.id)},
       {"title", citation.title()},
       {"source", citation.source()},
       {"citation", citation.plain()},
       {"image", crop_url(call, page, record.shown.box, shown_room)},
       {"book", call.urls.base + "/?book=" + page.book_id},
       {"page", reading_url(page, call.urls)},
       {"schema.json", schema_json(call, found, about, citation)
                           .dump(-1, ' ', false, Json::error_handler_t::replace)}});
  return Document(html).respond(*call.request, html_type);
}

Response absent_picture_page(const Call& call, int status, std::string_view cause,
                             const std::string& page_url) {
  Response response = Response::of(
      status, html_type,
      call.dependencies->web_files->fill(
          "gallery-absent.html",
          {{"cause", std::string(cause)},
           {"page", page_url.empty() ? call.urls.base + '/' : page_url},
           {"advice", page_url.empty() ? "Browse the books" : "Read the page on which it stood"}}));
  response.add("Cache-Control", "no-cache");
  return response;
}

Response show_card(const Call& call) {
  const store::PlacedIllustration found = illustration_of(call);
  const auto& [page, record] = found;
  const Citation citation(found, call.holdings->book(page.book_id).source.description, call.urls);
  const Validators validators{sha256_hex(fmt::format("{} {} {}", record.revision,
                                                     page.leaf.scan.fingerprint, citation.plain()))
                                  .substr(0, 32)};
  Response response{.status = validators.match(*call.request) ? 304 : 200};
  if (response.status == 200) {
    services::with_published_pixels(
        *call.context, page.id, [&](const imaging::Master& image, const auto& options) {
          response.body = std::make_shared<const Spool>(
              imaging::render_card(image, found.illustration.shown.box.on(image.size()),
                                   citation.title(), citation.source(), options));
        });
    response.add("Content-Type", "image/jpeg");
  }
  validators.add_to(response);
  response.add("Cache-Control", "no-cache");
  return response;
}

}  // namespace platen::server
