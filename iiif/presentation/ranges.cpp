#include "iiif/presentation/ranges.hpp"

#include "iiif/presentation/annotations.hpp"
#include "iiif/presentation/languages.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

constexpr std::string_view top_name = "contents";

Range top_of(const Manifest& book) {
  return {std::string(top_name), {{"", "Contents"}}, {}, book.contents};
}

std::string url_of(const Range::View& view, const Addresses& urls) {
  const std::string canvas = urls.canvas(view.canvas_id);
  return view.region.empty() ? canvas : canvas + "#xywh=" + name_of(view.region);
}

void write_range(PresentationWriter& json, const Manifest& book, const Range& range) {
  json.identify(json.urls.range(book.book_id, range.name), "sc:Range", "Range");
  write_texts(json, "label", range.label);
  if (!json.is_v2) {
    json.array("items", [&] {
      std::size_t next = 0;
      const auto write_views = [&](std::size_t end) {
        for (; next < end; ++next)
          json.object("",
                      [&] { json.identify(url_of(range.views[next], json.urls), "", "Canvas"); });
      };
      for (const Range& part : range.ranges) {
        write_views(part.views_before);
        json.object("", [&] { write_range(json, book, part); });
      }
      write_views(range.views.size());
    });
    return;
  }
  if (range.name == top_name) json.behave_as("top");
  if (!range.views.empty()) {
    json.array("canvases", [&] {
      for (const Range::View& view : range.views) json.text("", url_of(view, json.urls));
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
