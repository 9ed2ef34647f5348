#include "iiif/presentation/ranges.hpp"

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

constexpr std::string_view top_name = "contents";

Range top_of(const Manifest& book) {
  return {std::string(top_name), "Contents", {}, book.contents};
}

void write_range(PresentationWriter& json, const Manifest& book, const Range& range) {
  json.identify(json.urls.range(book.book_id, range.name), "sc:Range", "Range");
  json.label(range.label);
  if (!json.is_v2) {
    json.array("items", [&] {
      for (const std::string& canvas : range.canvases)
        json.object("", [&] { json.identify(json.urls.canvas(canvas), "", "Canvas"); });
      for (const Range& part : range.ranges)
        json.object("", [&] { write_range(json, book, part); });
    });
    return;
  }
  if (range.name == top_name) json.behave_as("top");
  if (!range.canvases.empty()) {
    json.array("canvases", [&] {
      for (const std::string& canvas : range.canvases) json.text("", json.urls.canvas(canvas));
    });
  }
  if (range.ranges.empty()) return;
  json.array("ranges", [&] {
    for (const Range& part : range.ranges) json.text("", json.urls.range(book.book_id, part.name));
  });
}

template <class Visit>
void each_range(const Range& range, const Visit& visit) {
  visit(range);
  for (const Range& part : range.ranges) each_range(part, visit);
}

}  // namespace

void write_structures(PresentationWriter& json, const Manifest& book) {
  if (book.contents.empty()) return;
  const auto write = [&](const Range& range) {
    json.object("", [&] { write_range(json, book, range); });
  };
  json.array("structures", [&] {
    if (json.is_v2) {
      each_range(top_of(book), write);
    } else {
      for (const Range& range : book.contents) write(range);
    }
  });
}

std::string range_json(const Manifest& book, std::string_view name, const Addresses& urls) {
  PresentationWriter json(urls);
  each_range(top_of(book), [&](const Range& range) {
    if (range.name != name || book.contents.empty()) return;
    json.object("", [&] {
      json.text("@context", json.context());
      write_range(json, book, range);
      json.part_of(urls.manifest(book.book_id), "Manifest");
    });
  });
  std::string text = json.take();
  if (text.empty())
    fail(Fault::not_found, "The book's contents have no entry \"{}\".", printable(name));
  return text;
}

}  // namespace platen::iiif
