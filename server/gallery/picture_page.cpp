#include "server/gallery/picture_page.hpp"

#include "server/gallery/gallery_json.hpp"
#include "server/http/caching.hpp"
#include "services/gallery/preview_card.hpp"

namespace platen::server {
namespace {

constexpr Size shown_room{1400, 1400};

std::string book_page_url(const iiif::Addresses& urls, const store::Page& page) {
  return urls.base + "/?book=" + page.book_id;
}

/// What search engines read, in the terms of schema.org.
std::string linked_data(const services::IllustrationDetails& details, std::string_view title,
                        const iiif::Addresses& urls) {
  const store::Illustration& record = details.found.illustration;
  const store::Description& book = details.book;
  iiif::JsonWriter json;
  const auto write_book = [&] {
    json.text("@type", "Book");
    json.text("name", book.title);
    json.text("url", book_page_url(urls, details.found.page));
    if (!book.authors.empty()) {
      json.objects("author", book.authors, [&](const std::string& author) {
        json.text("@type", "Person");
        json.text("name", author);
      });
    }
    if (!book.year.empty()) json.text("datePublished", book.year);
    if (!book.doi.empty()) json.text("identifier", book.doi);
  };
  json.object("", [&] {
    json.text("@context", "https://schema.org");
    json.text("@type", "ImageObject");
    json.text("@id", urls.illustration(record.id));
    json.text("url", urls.illustration(record.id));
    json.text("name", title);
    json.text("genre", record.type());
    json.text("contentUrl", details.image.url(urls));
    json.text("encodingFormat", "image/jpeg");
    json.object("isPartOf", write_book);
    if (book.rights.starts_with("http")) json.text("license", book.rights);
    if (!book.attribution.empty()) json.text("creditText", book.attribution);
  });
  return json.take();
}

}  // namespace

Response show_picture_page(const Call& call) {
  const auto details =
      services::illustration_details(*call.context, call.principal, call.ids.at(0));
  const auto& [page, record] = details.found;
  const services::Citation citation(details.found, details.book, call.urls);
  const services::Crop shown = services::crop_of(*call.context, page, record.shown.box, shown_room);
  const std::string html = call.dependencies->web_files->fill(
      "gallery-image.html", {{"id", record.id},
                             {"url", call.urls.illustration(record.id)},
                             {"title", citation.title()},
                             {"source", citation.source()},
                             {"citation", citation.plain()},
                             {"image", shown.url(call.urls)},
                             {"book", book_page_url(call.urls, page)},
                             {"page", reading_url(call.urls, page)},
                             {"schema.json", linked_data(details, citation.title(), call.urls)}});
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
  response.cause = cause;
  response.add("Cache-Control", "no-cache");
  return response;
}

Response show_card(const Call& call) {
  const services::PreviewCard card =
      services::preview_card(*call.context, call.principal, call.ids.at(0), call.urls);
  const Validators validators{card.tag};
  Response response{.status = validators.match(*call.request) ? 304 : 200};
  if (response.status == 200) {
    response.body = std::make_shared<const Spool>(card.render());
    response.add("Content-Type", "image/jpeg");
  }
  validators.add_to(response);
  response.add("Cache-Control", "no-cache");
  return response;
}

}  // namespace platen::server
