#include "server/presentation/text_routes.hpp"

#include "iiif/presentation/addresses.hpp"
#include "iiif/text/ocr_formats.hpp"
#include "server/http/document.hpp"
#include "server/presentation/book_pdf.hpp"
#include "support/io/spool.hpp"

namespace platen::server {
namespace {

constexpr std::string_view plain_text = "text/plain; charset=utf-8";

/// With a form feed after each page, as pdftotext writes it.
std::shared_ptr<const ByteSource> book_text(const Holdings& holdings, const store::Book& book) {
  auto text = std::make_shared<Spool>(Spool::in(holdings.context.state.scratch()));
  for (const store::Page& page : holdings.pages_of(book)) {
    Lane::checkpoint();
    text->append(holdings.text_of(page).plain() + "\f");
  }
  return text;
}

Response book_response(const Holdings& holdings, std::string_view id, bool is_pdf) {
  const store::Book book = holdings.book(id);
  Response response{.body = is_pdf ? book_pdf(holdings, book) : book_text(holdings, book)};
  response.add("Content-Type", std::string(is_pdf ? "application/pdf" : plain_text));
  std::string name = book.binding.description.title.substr(0, 120);
  while (name.size() < book.binding.description.title.size() && !name.empty() &&
         static_cast<unsigned char>(name.back()) >= 0x80) {
    name.pop_back();  // It may be half a letter.
  }
  response.add("Content-Disposition",
               fmt::format("inline; filename*=UTF-8''{}.{}",
                           percent_encode(name.empty() ? book.id : name), is_pdf ? "pdf" : "txt"));
  response.add("Cache-Control", "no-cache");
  return response;
}

}  // namespace

bool is_whole_book(std::string_view path) {
  return path.ends_with("/book.pdf") || path.ends_with("/book.txt");
}

std::optional<Response> text_response(const Holdings& holdings, const Request& request,
                                      PathNames names, const std::string& base) {
  if (names.size() != 2) return std::nullopt;
  const std::string_view file = names[1];
  if (file == "book.pdf" || file == "book.txt")
    return book_response(holdings, names[0], file == "book.pdf");
  if (file != "alto.xml" && file != "hocr.html" && file != "page.txt") return std::nullopt;

  const auto [page, side] = holdings.side(names[0]);
  const iiif::PageText text = holdings.text_of(page).within(side.on(page.leaf.scan.size));
  const std::string image =
      iiif::Addresses{base}.image_service(side.id()) + "/full/max/0/default.jpg";
  if (file == "alto.xml")
    return Document(iiif::to_alto(text, image))
        .respond(request, "application/xml+alto; charset=utf-8");
  if (file == "hocr.html")
    return Document(iiif::to_hocr(text, image))
        .respond(request, "text/vnd.hocr+html; charset=utf-8");
  return Document(text.plain()).respond(request, plain_text);
}

}  // namespace platen::server
