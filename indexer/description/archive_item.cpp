#include "indexer/description/archive_item.hpp"

#include <algorithm>
#include <array>

#include "indexer/description/field_values.hpp"
#include "indexer/description/language_tags.hpp"
#include "indexer/description/xml.hpp"
#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/html_text.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

struct ListedElement {
  std::string_view element;
  std::string_view field;
  std::string_view label;
};

constexpr auto listed_elements =
    std::to_array<ListedElement>({{"volume", store::field::volume, "Volume"},
                                  {"date", store::field::date, "Date"},
                                  {"publisher", store::field::publisher, "Publisher"},
                                  {"description", store::field::summary, "Description"},
                                  {"subject", store::field::subject, "Subject"},
                                  {"call_number", store::field::shelfmark, "Call number"},
                                  {"sponsor", "", "Digitising sponsor"}});

/// The first four digits in a row, as in "[ca. 1851]" or "1851-06-01".
std::string first_four_digits(std::string_view date) {
  for (; date.size() >= 4; date.remove_prefix(1)) {
    if (std::ranges::all_of(date.substr(0, 4), is_digit)) return std::string(date.substr(0, 4));
  }
  return "";
}

iiif::Texts item_values(const XmlElement& item, std::string_view element) {
  iiif::Texts values;
  for (std::string& text : item.texts(element)) {
    if (element == "description") text = without_html(text);
    if (!text.empty()) values.push_back({"", std::move(text)});
  }
  return values;
}

void add_listed_elements(const XmlElement& item, DescriptionFields& fields) {
  const std::string year = first_four_digits(item.text("year") + ' ' + item.text("date"));
  for (const auto& [element, name, label] : listed_elements) {
    iiif::Texts values = item_values(item, element);
    if (values == iiif::Texts{{"", year}} && name != store::field::date) continue;
    for (DescriptionField& field : checked_fields(name, std::move(values))) {
      field.label = {{"", std::string(label)}};
      fields.push_back(std::move(field));
    }
  }
  if (!year.empty()) set_year(fields, year);
}

}  // namespace

ArchiveItem read_archive_item(std::string_view xml) {
  namespace field = store::field;
  const XmlDocument document(xml);
  const XmlElement item = document.root();
  if (!item.is_named("metadata"))
    fail(Fault::damaged_file, "it has no <metadata> element at its top");
  DescriptionFields fields;
  const auto add = [&](std::string_view name, std::string text) {
    if (!text.empty() && std::ranges::count(fields, name, &DescriptionField::name) == 0)
      fields.push_back(text_field(name, std::move(text)));
  };
  add(field::title, item.text("title"));
  if (iiif::Texts creators = item_values(item, "creator"); !creators.empty())
    fields.push_back({.name = std::string(field::author), .values = std::move(creators)});
  add(field::doi, item.text("identifier-doi"));
  add(field::ark, item.text("identifier-ark"));
  add(field::identifier, item.text("identifier"));
  add(field::language, language_tag_of(item.text("language")));
  add(field::attribution, item.text("contributor"));
  for (const char* name : {"licenseurl", "rights", "possible-copyright-status"})
    add(field::rights, without_html(item.text(name)));
  if (equal_ignoring_case(item.text("page-progression"), "rl"))
    add(field::viewing_direction, "right-to-left");
  add_listed_elements(item, fields);
  const std::int64_t dpi = parse_integer(item.text("ppi")).value_or(0);
  return {std::move(fields), static_cast<int>(std::clamp<std::int64_t>(dpi, 0, 100'000)),
          equal_ignoring_case(item.text("mediatype"), "image")};
}

bool is_restricted_item(std::string_view xml) {
  // It is searched as text, since a parser would give up at any damage.
  std::string text = to_lower(to_utf8(std::string(xml)).value_or(std::string(xml)));
  std::erase(text, '\0');
  constexpr std::string_view tag = "<access-restricted-item";
  for (std::size_t at = 0; (at = text.find(tag, at)) != std::string::npos;) {
    at = text.find('>', at);
    if (at == std::string::npos) return true;
    if (text[at - 1] == '/') continue;
    const std::size_t end = text.find("</", at);
    const std::string value = bare_name(std::string_view(text).substr(at, end - at));
    if (end == std::string::npos || !(value.empty() || is_among(value, "false no 0 cdatafalse")))
      return true;
    at = end;
  }
  return false;
}

}  // namespace platen::indexer
