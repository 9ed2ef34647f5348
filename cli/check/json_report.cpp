#include <iostream>

#include "cli/check/report.hpp"
#include "iiif/json_writer.hpp"

namespace platen::cli {
namespace {

using iiif::JsonWriter;

void text_or_null(JsonWriter& json, std::string_view key, std::string_view text) {
  text.empty() ? json.null(key) : json.text(key, text);
}

void write_notes(JsonWriter& json, std::string_view key, const std::vector<store::Problem>& notes) {
  json.objects(key, notes, [&](const store::Problem& note) {
    json.text("source", note.source);
    json.text("cause", note.cause);
  });
}

void write_fields(JsonWriter& json, const store::Description& about) {
  json.text("title", about.title);
  text_or_null(json, "date", about.date);
  json.objects("fields", about.fields, [&](const store::DescriptionField& field) {
    json.text("name", name_of_field(field));
    json.objects("values", values_of_field(field), [&](const iiif::Text& value) {
      json.text("text", value.text);
      text_or_null(json, "language", value.language);
    });
    json.text("from", field.origin);
  });
}

void write_page(JsonWriter& json, const store::Leaf& leaf) {
  json.text("source", leaf.scan.source.text());
  text_or_null(json, "label", leaf.label);
  text_or_null(json, "type", leaf.type);
  json.array("otherForms", [&] {
    for (const store::Form& form : leaf.forms) json.text("", form.source.text());
  });
  json.array("textFiles", [&] {
    for (const store::TextSource& text : leaf.texts) json.text("", text.source.text());
  });
}

void write_book(JsonWriter& json, const services::CheckedBook& book) {
  const indexer::BookReading& reading = book.reading;
  const store::BookSource& source = reading.source;
  const std::vector<std::string> above = source.collection_paths();
  json.text("path", source.path);
  json.text("layout", source.layout);
  write_fields(json, source.description);
  json.text("collection", above.empty() ? "" : above.back());
  json.text("access", source.description.is_open() ? "open" : source.description.access);
  text_or_null(json, "accessFrom", reading.access_origin);
  json.number("pageCount", reading.leaves.size());
  json.objects("pages", reading.leaves, [&](const store::Leaf& leaf) { write_page(json, leaf); });
  json.objects("contents", reading.contents, [&](const store::Boundary& entry) {
    json.text("title", entry.title);
    json.number("depth", entry.given ? entry.given->depth : 0);
    json.text("firstPage", entry.place.page_id);
  });
  json.objects("text", reading.text_origins, [&](const indexer::TextOrigin& origin) {
    text_or_null(json, "source", origin.source);
    text_or_null(json, "from", origin.place);
    json.number("pageCount", origin.pages);
  });
  write_notes(json, "remarks", book.remarks);
  write_notes(json, "problems", source.problems);
}

class JsonReport final : public CheckReport {
 public:
  void add(const services::CheckedBook& book) override {
    JsonWriter json;
    json.object("", [&] { write_book(json, book); });
    std::cout << (std::exchange(has_begun_, true) ? ",\n" : start) << json.take();
  }

  void end(const services::CheckRest& rest, const CheckTotals& totals) override {
    JsonWriter json;
    json.object("", [&] {
      json.objects("collections", rest.collections,
                   [&](const indexer::DeliveredCollection& collection) {
                     json.text("path", collection.path);
                     write_fields(json, collection.description);
                   });
      write_notes(json, "passedOver", rest.passed_over);
      write_notes(json, "problems", rest.problems);
      json.object("totals", [&] {
        json.number("books", totals.books);
        json.number("pages", totals.pages);
        json.number("remarks", totals.remarks);
        json.number("problems", totals.problems);
        json.number("checksumsCompared", rest.checksums_compared);
      });
    });
    // These keys go on in the object that the books have opened.
    std::cout << (has_begun_ ? "" : start) << "\n],\n" << json.take().substr(1) << '\n';
  }

 private:
  static constexpr const char* start = "{\"books\":[\n";
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<CheckReport> json_report() {
  return std::make_unique<JsonReport>();
}

}  // namespace platen::cli
