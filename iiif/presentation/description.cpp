#include "iiif/presentation/description.hpp"

#include "iiif/presentation/languages.hpp"
#include "iiif/presentation/rights.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

void write_entry(PresentationWriter& json, const Description::Entry& entry) {
  write_texts(json, "label", entry.label);
  write_values(json, "value", entry.values);
}

/// 2.1 has neither providers nor places, so people read of them in the metadata.
void add_what_version_2_lacks(std::vector<Description::Entry>& metadata, const Description& about) {
  for (const Description::Provider& provider : about.providers)
    metadata.push_back({{{"", "Provider"}}, provider.name});
  for (const Description::Point& point : about.points) {
    const std::string position = fmt::format("{}, {}", point.latitude, point.longitude);
    Texts values = point.name;
    for (Text& value : values) value.text += " (" + position + ')';
    if (values.empty()) values = {{"", position}};
    metadata.push_back({{{"", "Location"}}, std::move(values)});
  }
}

void write_metadata_and_rights(PresentationWriter& json, const Description& about) {
  auto metadata = about.metadata;
  const std::string rights = about.rights.empty() ? "" : about.rights.front().text;
  if (const std::string uri = rights_uri(rights); !uri.empty()) {
    // In 2.1 it is a link for people to follow.
    json.text(json.either("license", "rights"),
              json.is_v2 && contains(rights, "://") ? rights : uri);
  } else if (!rights.empty()) {
    metadata.push_back({{{"", "Rights"}}, about.rights});
  }
  if (json.is_v2) add_what_version_2_lacks(metadata, about);
  if (!metadata.empty())
    json.objects("metadata", metadata, [&](const auto& entry) { write_entry(json, entry); });
  if (about.attribution.values.empty()) return;
  if (json.is_v2) {
    write_values(json, "attribution", about.attribution.values);
  } else {
    json.object("requiredStatement", [&] { write_entry(json, about.attribution); });
  }
}

void write_links(PresentationWriter& json, std::string_view key, std::string_view type,
                 const std::vector<Description::Link>& links) {
  if (links.empty()) return;
  json.objects(key, links, [&](const Description::Link& link) {
    json.identify(link.url, "", type);
    if (!link.label.empty()) write_texts(json, "label", link.label);
    if (!link.format.empty()) json.text("format", link.format);
    if (!link.profile.empty()) json.text("profile", link.profile);
  });
}

Description::Link homepage_of(const Description::Provider& provider) {
  return {provider.homepage, provider.name, "text/html"};
}

void write_related_and_logo(PresentationWriter& json, const Description& about) {
  std::vector<Description::Link> related = about.homepages;
  std::vector<std::string_view> logos;
  for (const Description::Provider& provider : about.providers) {
    if (!provider.homepage.empty()) related.push_back(homepage_of(provider));
    if (!provider.logo.empty()) logos.emplace_back(provider.logo);
  }
  write_links(json, "related", "", related);
  // Universal Viewer reads no array of logos.
  if (logos.size() == 1) json.text("logo", logos.front());
  if (logos.size() > 1)
    json.objects("logo", logos, [&](std::string_view logo) { json.text("@id", logo); });
}

void write_providers(PresentationWriter& json, const Description& about, std::string_view url) {
  if (about.providers.empty()) return;
  int number = 0;
  json.objects("provider", about.providers, [&](const Description::Provider& provider) {
    const std::string own_id = fmt::format("{}#provider-{}", url, ++number);
    json.identify(provider.homepage.empty() ? own_id : provider.homepage, "", "Agent");
    write_texts(json, "label", provider.name);
    if (!provider.homepage.empty()) write_links(json, "homepage", "Text", {homepage_of(provider)});
    if (!provider.logo.empty()) write_links(json, "logo", "Image", {{provider.logo}});
  });
}

void write_nav_place(PresentationWriter& json, const Description& about, std::string_view url) {
  if (about.points.empty()) return;
  json.object("navPlace", [&] {
    json.identify(fmt::format("{}#places", url), "", "FeatureCollection");
    int number = 0;
    json.objects("features", about.points, [&](const Description::Point& point) {
      json.identify(fmt::format("{}#place-{}", url, ++number), "", "Feature");
      json.object("properties", [&] {
        write_texts(json, "label", point.name.empty() ? about.label : point.name);
      });
      json.object("geometry", [&] {
        json.text("type", "Point");
        json.array("coordinates", [&] {
          json.fraction("", point.longitude);
          json.fraction("", point.latitude);
        });
      });
    });
  });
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

void write_brief_description(PresentationWriter& json, const Description& about) {
  write_texts(json, "label", about.label);
  if (!about.summary.empty())
    write_values(json, json.either("description", "summary"), about.summary);
  if (!about.day.empty()) json.text("navDate", about.day + "T00:00:00Z");
}

void write_description(PresentationWriter& json, const Description& about, std::string_view url) {
  write_brief_description(json, about);
  write_metadata_and_rights(json, about);
  write_links(json, "seeAlso", "Dataset", about.see_also);
  if (json.is_v2) {
    write_related_and_logo(json, about);
    return;
  }
  write_links(json, "homepage", "Text", about.homepages);
  write_providers(json, about, url);
  write_nav_place(json, about, url);
}

void write_server_links(PresentationWriter& json, const Manifest& book) {
  json.part_of(json.urls.collection(book.collection_address), "Collection");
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
