// A book or a page as a file to download: PDF, plain text, ALTO and hOCR.

#include "iiif/presentation/addresses.hpp"
#include "iiif/text/ocr_formats.hpp"
#include "server/http/caching.hpp"
#include "server/http/document.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "services/downloads/book_pdf.hpp"
#include "services/downloads/book_text.hpp"
#include "services/presentation/annotations.hpp"
#include "support/text/percent.hpp"

namespace platen::server {
namespace {

constexpr std::string_view plain_text = "text/plain; charset=utf-8";

Response book_response(const Call& call, bool is_pdf) {
  const std::string& id = call.ids.at(0);
  const bool asks_for_part = !call.request->header("Range").empty();
  const services::BookFile file =
      is_pdf ? services::book_pdf(*call.context, call.principal, *call.dependencies->pdfs, id,
                                  asks_for_part)
             : services::book_text(*call.context, call.principal, id);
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
  std::string name = file.title.substr(0, 120);
  while (name.size() < file.title.size() && !name.empty() &&
         static_cast<unsigned char>(name.back()) >= 0x80) {
    name.pop_back();  // It may be half a letter.
  }
  response.add(
      "Content-Disposition",
      fmt::format("inline; filename*=UTF-8''{}.{}",
                  percent_encode(name.empty() ? file.book_id : name), is_pdf ? "pdf" : "txt"));
  return response;
}

/// `write` gets the canvas's text, and the URL of its image.
Response page_response(const Call& call, std::string_view media_type,
                       std::string (*write)(const iiif::PageText&, std::string_view)) {
  const auto [canvas_id, text] =
      services::canvas_text(*call.context, call.principal, call.ids.at(0));
  return Document(write(text, call.urls.image_service(canvas_id) + "/full/max/0/default.jpg"))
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

Response show_book_pdf(const Call& call) {
  return book_response(call, true);
}

Response show_book_text(const Call& call) {
  return book_response(call, false);
}

void declare_pdf(Operation& operation) {
  operation.gives("The pages' images, with their text behind them", {"application/pdf"});
  operation.may_be_unchanged();
}

void declare_alto(Operation& operation) {
  operation.gives("ALTO XML", {"application/xml+alto"});
  operation.may_be_unchanged();
}

void declare_hocr(Operation& operation) {
  operation.gives("hOCR", {"text/vnd.hocr+html"});
  operation.may_be_unchanged();
}

using enum Guard;

constexpr auto text_table = std::to_array<Route>({
    {"GET", "/text/{bookId}/book.pdf", readers, handler<show_book_pdf, declare_pdf>, "getBookPdf",
     "A book as a searchable PDF", RouteLane::whole_book},
    {"GET", "/text/{bookId}/book.txt", readers, handler<show_book_text, documents::plain_text>,
     "getBookText", "A book's text", RouteLane::whole_book},
    {"GET", "/text/{pageId}/alto.xml", readers, handler<show_alto, declare_alto>, "getPageAlto",
     "A page as ALTO"},
    {"GET", "/text/{pageId}/hocr.html", readers, handler<show_hocr, declare_hocr>, "getPageHocr",
     "A page as hOCR"},
    {"GET", "/text/{pageId}/page.txt", readers, handler<show_plain, documents::plain_text>,
     "getPageText", "A page's text"},
});

}  // namespace

RouteGroup text_routes() {
  return {"text", text_table};
}

}  // namespace platen::server
