
#include "iiif/presentation/addresses.hpp"
#include "iiif/text/ocr_formats.hpp"
#include "server/http/caching.hpp"
#include "server/http/document.hpp"
#include "server/presentation/book_pdf.hpp"
#include "server/routing/groups.hpp"
#include "support/hash.hpp"

namespace platen::server {
namespace {

constexpr std::string_view plain_text = "text/plain; charset=utf-8";

/// With a form feed after each page, as pdftotext writes it.
BookFile book_text(const Holdings& holdings, const store::Book& book) {
  const auto text = std::make_shared<Spool>(Spool::in(holdings.context.state.scratch()));
  for (const store::Page& page : holdings.pages_of(book)) {
    Lane::give_way();
    text->append(holdings.text_of(page).plain() + "\f");
  }
  return {text, text, sha256_hex(*text).substr(0, 32)};
}

Response book_response(const Call& call, bool is_pdf) {
  const Holdings& holdings = *call.holdings;
  const store::Book book = holdings.book(call.ids.at(0));
  const bool asks_for_part = !call.request->header("Range").empty();
  const BookFile file =
      is_pdf ? call.parts->pdfs->get(holdings, book, asks_for_part) : book_text(holdings, book);
  const Validators validators{file.tag};
  Response response;
  validators.add_to(response);
  response.add("Cache-Control", "no-cache");
  if (validators.match(*call.request)) {
    response.status = 304;
    return response;
  }
  response.body = file.bytes;
  response.spool = file.spool;
  response.add("Accept-Ranges", "bytes");
  response.add("Access-Control-Expose-Headers", "Accept-Ranges, Content-Range");
  response.add("Content-Type", std::string(is_pdf ? "application/pdf" : plain_text));
  std::string name = book.binding.description.title.substr(0, 120);
  while (name.size() < book.binding.description.title.size() && !name.empty() &&
         static_cast<unsigned char>(name.back()) >= 0x80) {
    name.pop_back();  // It may be half a letter.
  }
  response.add("Content-Disposition",
               fmt::format("inline; filename*=UTF-8''{}.{}",
                           percent_encode(name.empty() ? book.id : name), is_pdf ? "pdf" : "txt"));
  return response;
}

/// `write` gets the canvas's text, and the URL of its image.
Response page_response(const Call& call, std::string_view media_type,
                       std::string (*write)(const iiif::PageText&, std::string_view)) {
  const auto [page, side] = call.holdings->side(call.ids.at(0));
  const iiif::PageText text = call.holdings->text_of(page).within(side.on(page.leaf.scan.size));
  return Document(write(text, call.urls.image_service(side.id()) + "/full/max/0/default.jpg"))
      .respond(*call.request, media_type);
}

Response show_alto(const Call& call) {
  return page_response(call, "application/xml+alto; charset=utf-8", iiif::to_alto);
}

Response show_hocr(const Call& call) {
  return page_response(call, "text/vnd.hocr+html; charset=utf-8", iiif::to_hocr);
}

Response show_plain(const Call& call) {
  return page_response(call, plain_text,
                       [](const iiif::PageText& text, std::string_view) { return text.plain(); });
}

using enum Guard;

constexpr auto text_table = std::to_array<Route>({
    {"GET", "/text/{bookId}/book.pdf", readers,
     [](const Call& call) { return book_response(call, true); }, "A book as a searchable PDF", "",
     Pace::whole_book},
    {"GET", "/text/{bookId}/book.txt", readers,
     [](const Call& call) { return book_response(call, false); }, "A book's text", "",
     Pace::whole_book},
    {"GET", "/text/{pageId}/alto.xml", readers, show_alto, "A page as ALTO"},
    {"GET", "/text/{pageId}/hocr.html", readers, show_hocr, "A page as hOCR"},
    {"GET", "/text/{pageId}/page.txt", readers, show_plain, "A page's text"},
});

}  // namespace

RouteGroup text_routes() {
  return {"text", text_table};
}

}  // namespace platen::server
