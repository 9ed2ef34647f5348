#include "iiif/presentation/description.hpp"

#include "iiif/presentation/rights.hpp"
#include "iiif/text/ocr_formats.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

/// Viewers take a value for HTML, so one that could be is sent as HTML that shows its text.
std::string as_value(const std::string& text) {
  return text.find('<') == std::string::npos ? text : "<span>" + markup_escaped(text) + "</span>";
}

void labelled(PresentationWriter& json, const std::string& name,
              const std::vector<std::string>& values) {
  json.label(name);
  const auto all = [&] {
    for (const std::string& value : values) json.text("", as_value(value));
  };
  if (!json.is_v2) {
    json.object("value", [&] { json.array("none", all); });
  } else if (values.size() == 1) {
    json.text("value", as_value(values.front()));
  } else {
    json.array("value", all);
  }
}

void first_search_service(PresentationWriter& json, const Manifest& book) {
  const auto service = [&](const std::string& url, std::string_view type,
                           std::string_view profile) {
    json.text("@id", url);
    if (!json.is_v2) json.text("@type", type);
    json.text("profile", profile);
  };
  if (json.is_v2) json.text("@context", "http://iiif.io/api/search/1/context.json");
  service(json.urls.search(1, book.book_id), "SearchService1",
          "http://iiif.io/api/search/1/search");
  json.one("service", [&] {
    service(json.urls.search(1, book.book_id) + "/autocomplete", "AutoCompleteService1",
            "http://iiif.io/api/search/1/autocomplete");
  });
}

}  // namespace

void write_description(PresentationWriter& json, const Manifest& book) {
  auto metadata = book.metadata;
  if (const std::string uri = rights_uri(book.rights); !uri.empty()) {
    // In 2.1 it is a link for people to follow.
    json.text(json.either("license", "rights"),
              json.is_v2 && contains(book.rights, "://") ? book.rights : uri);
  } else if (!book.rights.empty()) {
    metadata.push_back({"Rights", {book.rights}});
  }
  if (!metadata.empty())
    json.objects("metadata", metadata,
                 [&](const auto& entry) { labelled(json, entry.first, entry.second); });
  if (book.attribution.empty()) return;
  if (json.is_v2) {
    json.text("attribution", as_value(book.attribution));
  } else {
    json.object("requiredStatement", [&] { labelled(json, "Attribution", {book.attribution}); });
  }
}

void write_server_links(PresentationWriter& json, const Manifest& book) {
  json.part_of(json.urls.collection(book.collection_path), "Collection");
  const auto download = [&](std::string_view file, std::string_view name, std::string_view format) {
    json.object("", [&] {
      json.identify(json.urls.text_file(book.book_id, file), "", "Text");
      json.label(name);
      json.text("format", format);
    });
  };
  json.array("rendering", [&] {
    download("book.pdf", "Searchable PDF", "application/pdf");
    download("book.txt", "Plain text", "text/plain");
  });
  // Both viewers read only Content Search 1.0, so that comes first.
  json.array("service", [&] {
    json.object("", [&] { first_search_service(json, book); });
    if (json.is_v2) return;
    json.object("", [&] {
      json.identify(json.urls.search(2, book.book_id), "", "SearchService2");
      json.single("service", [&] {
        json.identify(json.urls.search(2, book.book_id) + "/autocomplete", "",
                      "AutoCompleteService2");
      });
    });
  });
}

}  // namespace platen::iiif
