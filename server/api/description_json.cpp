#include "server/api/description_json.hpp"

#include <fmt/format.h>

#include "store/presentation/descriptions.hpp"

namespace platen::server {

void describe(Fields& out, const iiif::Text& text) {
  out.name("Text");
  out.add("language", unless_empty(text.language), "A BCP 47 tag; null if it is not known");
  out.add("text", text.text, "Plain text");
}

void describe(Fields& out, const iiif::Description::Entry& entry) {
  out.name("LabelledTexts");
  out.add("label", entry.label, "The field's name for people");
  out.add("values", entry.values, "Its values");
}

void describe(Fields& out, const iiif::Description::Link& link) {
  out.name("DescriptionLink");
  out.add("url", link.url, "An HTTP or HTTPS address");
  out.add("label", link.label, "Its name for people");
  out.add("format", unless_empty(link.format), "The media type of what it leads to");
  out.add("profile", unless_empty(link.profile), "The schema that this follows");
}

void describe(Fields& out, const iiif::Description::Provider& provider) {
  out.name("Provider");
  out.add("name", provider.name, "The institution's name");
  out.add("homepage", unless_empty(provider.homepage), "The address of its site");
  out.add("logo", unless_empty(provider.logo), "The address of its logo");
}

void describe(Fields& out, const iiif::Description::Point& point) {
  out.name("NavPlace");
  out.add("name", point.name, "The place's name");
  out.add("latitude", point.latitude, "In degrees north");
  out.add("longitude", point.longitude, "In degrees east");
}

namespace {

struct MetadataEntry {
  std::string label;
  std::vector<std::string> values;
};

void describe(Fields& out, const MetadataEntry& entry) {
  out.name("MetadataEntry");
  out.add("label", entry.label, "The field's name for people");
  out.add("values", entry.values, "Its values");
}

struct InAllLanguages {
  store::Description about;
};

void describe(Fields& out, const InAllLanguages& given) {
  namespace field = store::field;
  const store::Description& about = given.about;
  const iiif::Description shown = store::presented(about);
  const auto texts = [&](std::string_view name) { return store::texts_of(about, name); };
  out.name("Description");
  out.add("title", shown.label, "Its title");
  out.add("authors", store::authors_of(about), "Those who made it");
  out.add("date", store::texts_of(about, field::date, about.year), "As people should read it");
  out.add("summary", shown.summary, "A short account of it");
  out.add("subjects", texts(field::subject), "What it is about");
  out.add("publisher", texts(field::publisher), "Who published it");
  out.add("place", texts(field::place), "Where it was published or made");
  out.add("shelfmark", texts(field::shelfmark), "Where the library keeps it");
  out.add("volume", texts(field::volume), "Which volume of a work it is");
  out.add("edition", texts(field::edition), "Which edition of its day it is");
  out.add("rights", shown.rights, "Its licence or rights statement");
  out.add("attribution", shown.attribution.values, "The credit that must be shown");
  out.add("metadata", store::labelled_fields_of(about), "As its `metadata`, with the languages");
  out.add("homepages", shown.homepages, "Pages about it for people");
  out.add("seeAlso", shown.see_also, "Descriptions of it for programs");
  out.add("providers", shown.providers, "The institutions that provide it");
  out.add("navPlaces", shown.points, "Where a map should show it");
  out.add("behaviour", shown.behaviour, "The words of IIIF that its description gives");
}

}  // namespace

CollectionReference CollectionReference::to(const store::Collection& collection) {
  return {collection.id, collection.description.title};
}

void describe(Fields& out, const CollectionReference& reference) {
  out.name("CollectionReference");
  out.add("id", reference.id, "It lasts when the collection is moved or renamed");
  out.add("url", collection_url(out.urls(), reference.id), "It, with its members");
  out.add("title", reference.title, "From its description, or else from its path");
}

std::string collection_url(const iiif::Addresses& urls, std::string_view id) {
  return fmt::format("{}/api/collections/{}", urls.base, id);
}

void add_date_and_summary(Fields& out, const store::Description& about) {
  const auto summary = store::in_first_language(store::texts_of(about, store::field::summary));
  out.add("date", unless_empty(about.date), "In EDTF, such as 1914-08-01, 1850~ or 1850/1855");
  out.add("summary", unless_empty(fmt::to_string(fmt::join(summary, "\n\n"))),
          "A short account of it, in its first language");
}

void add_whole_description(Fields& out, const store::Description& about) {
  std::vector<MetadataEntry> entries;
  entries.reserve(about.metadata.size());
  for (const auto& [label, values] : about.metadata) entries.push_back({label, values});
  out.add("metadata", entries, "The other fields of its description");
  out.add("description", InAllLanguages{about}, "Its description, in all its languages");
}

}  // namespace platen::server
