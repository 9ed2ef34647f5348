#include "indexer/description/catalogue_record.hpp"

#include <algorithm>

#include "indexer/description/field_values.hpp"
#include "indexer/description/language_tags.hpp"
#include "indexer/description/record_formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_viewer_links = 100;

enum class RecordFormat { mods, marc, named_values, dublin_core };

struct FoundRecord {
  RecordFormat format;
  XmlElement element;
};

/// Looks through the wrappers. Goobi keeps its values in an extension of MODS, so there may be two.
void find_records(const XmlElement& element, std::vector<FoundRecord>& found) {
  const std::vector<XmlElement> children = element.children();
  const auto has_child = [&](std::string_view names) {
    return std::ranges::any_of(
        children, [&](const XmlElement& child) { return is_among(to_lower(child.name()), names); });
  };
  if (element.is_named("mods")) {
    found.push_back({RecordFormat::mods, element});
    for (const XmlElement& extension : element.children("extension")) {
      for (const XmlElement& list : extension.children("goobi"))
        found.push_back({RecordFormat::named_values, list});
    }
  } else if (element.is_named("goobi") || element.is_named("kitodo")) {
    found.push_back({RecordFormat::named_values, element});
  } else if (has_child("datafield")) {
    found.push_back({RecordFormat::marc, element});
  } else if (element.is_named("dc") || element.is_named("dublincore") ||
             has_child("title creator date subject identifier")) {
    found.push_back({RecordFormat::dublin_core, element});
  } else {
    for (const XmlElement& child : children) {
      if (found.empty()) find_records(child, found);
    }
  }
}

std::vector<FoundRecord> records_in(const XmlElement& section) {
  std::vector<FoundRecord> found;
  find_records(section, found);
  return found;
}

void add_owner(const XmlElement& rights, RecordFields& fields) {
  const std::string owner = tidy_catalogue_text(text_of_child(rights, "owner"));
  fields.add(store::field::attribution, owner);
  DescriptionField provider = text_field(store::field::provider, owner);
  for (const auto& [detail, name] :
       {std::pair{"homepage", "ownerSiteURL"}, {"logo", "ownerLogo"}}) {
    if (std::string address = text_of_child(rights, name); is_web_address(address))
      provider.details.emplace_back(detail, std::move(address));
  }
  fields.add(std::move(provider));
  const std::string licence = text_of_child(rights, "license");
  if (licence == "reserved") {
    fields.add(store::field::rights, "All rights reserved");
  } else {
    fields.add(store::field::rights, licence.starts_with("cc-") ? to_upper(licence) : licence);
  }
}

void add_viewer_links(const XmlElement& links, DescriptionFields& fields) {
  for (const XmlElement& link : links.children()) {
    const bool is_record = link.is_named("reference");
    if ((!is_record && !link.is_named("presentation")) || !is_web_address(link.text())) continue;
    DescriptionField field =
        text_field(is_record ? store::field::see_also : store::field::homepage, link.text());
    if (is_record) {
      const std::string label = link.attribute("linktext");
      field.label = {{"", label.empty() ? "Catalogue record" : label}};
      field.details.emplace_back("format", "text/html");
    }
    if (fields.size() < most_viewer_links && std::ranges::count(fields, field) == 0)
      fields.push_back(std::move(field));
  }
}

}  // namespace

std::string text_of_child(const XmlElement& parent, std::string_view name) {
  for (const XmlElement& child : parent.children(name)) {
    if (std::string text = child.text(); !text.empty()) return text;
  }
  return "";
}

std::string stated_language(const XmlElement& element) {
  return language_tag_of(element.attribute("lang"));
}

DescriptionFields read_descriptive_section(const XmlElement& section) {
  RecordFields fields;
  for (const auto& [format, record] : records_in(section)) {
    switch (format) {
      case RecordFormat::mods: add_mods(record, fields); break;
      case RecordFormat::marc: add_marc(record, fields); break;
      case RecordFormat::named_values: add_named_values(record, fields); break;
      case RecordFormat::dublin_core: add_dublin_core(record, fields); break;
    }
  }
  return fields.take();
}

DescriptionFields read_host_of(const XmlElement& section) {
  RecordFields fields;
  for (const auto& [format, record] : records_in(section)) {
    if (format == RecordFormat::marc) add_marc_host(record, fields);
    if (format == RecordFormat::named_values) add_named_host(record, fields);
    for (const XmlElement& child : record.children()) {
      if (child.is_named("relatedItem") && child.attribute("type") == "host") {
        add_mods(child, fields);
        break;
      }
      if (child.is_named("isPartOf")) {
        const bool is_name = !contains(child.text(), "://") && !child.text().starts_with("urn:");
        fields.add(is_name ? store::field::title : store::field::identifier, child.text());
      }
    }
  }
  // The host's `part` is the place of the record in it.
  DescriptionFields host = fields.take();
  std::erase_if(host, [](const DescriptionField& field) {
    return field.name.empty() || is_among(field.name, "volume edition");
  });
  return host;
}

DescriptionFields read_administrative_section(const XmlElement& section) {
  RecordFields owner;
  for (const XmlElement& rights : section.all("rights")) add_owner(rights, owner);
  DescriptionFields fields = owner.take();
  for (const XmlElement& links : section.all("links")) add_viewer_links(links, fields);
  return fields;
}

}  // namespace platen::indexer
