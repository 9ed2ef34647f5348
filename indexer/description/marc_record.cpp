#include <algorithm>

#include "indexer/description/field_values.hpp"
#include "indexer/description/record_formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// MARC ends each subfield with the sign that leads to the next. An initial keeps its full stop.
std::string without_marc_sign(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" /:;,=") + 1);
  const std::size_t last_word = text.size() - (text.find_last_of(" .", text.size() - 2) + 1);
  if (text.ends_with('.') && last_word > 4) text.remove_suffix(1);
  return std::string(text);
}

std::vector<std::string> marc_subfields(const XmlElement& field, std::string_view codes) {
  std::vector<std::string> texts;
  for (const XmlElement& subfield : field.children("subfield")) {
    if (is_among(subfield.attribute("code"), codes))
      texts.push_back(without_marc_sign(subfield.text()));
  }
  return texts;
}

std::string marc_text(const XmlElement& field, std::string_view codes, std::string_view sign) {
  std::string text;
  for (const std::string& part : marc_subfields(field, codes)) text = joined_by(sign, text, part);
  return text;
}

void add_marc_field(const XmlElement& entry, RecordFields& fields) {
  namespace field = store::field;
  const std::string tag = entry.attribute("tag");
  const auto add_each = [&](std::string_view name, std::string_view codes) {
    for (const std::string& text : marc_subfields(entry, codes)) fields.add(name, text);
  };
  if (tag == "245") {
    fields.add(field::title,
               joined_by(". ", marc_text(entry, "a b", ": "), marc_text(entry, "p", ". ")));
    fields.add_volume(marc_text(entry, "n", ", "), "");
  } else if (is_among(tag, "100 110 111 700 710")) {
    const std::vector<std::string> roles = marc_subfields(entry, "4 e");
    if (tag.starts_with('1') || std::ranges::any_of(roles, is_creator_role))
      fields.add(field::author, marc_text(entry, "a b", " "));
  } else if (tag == "260" || (tag == "264" && is_among(entry.attribute("ind2"), "0 1"))) {
    add_each(field::place, "a");
    add_each(field::publisher, "b");
    add_each(field::date, "c");
  } else if (is_among(tag, "600 610 611 630 648 650 651 653")) {
    fields.add(field::subject, marc_text(entry, "a x y z", " \u2013 "));
  } else if (tag == "520") {
    fields.add(field::summary, text_of_child(entry, "subfield"));
  } else if (tag == "041") {
    add_each(field::language, "a");
  } else if (tag == "024" && is_among(marc_text(entry, "2", ""), "doi ark")) {
    add_each(marc_text(entry, "2", ""), "a");
  } else if (tag == "300") {
    fields.add_free("Extent", marc_text(entry, "a", ", "));
  } else if (tag == "540") {
    add_each(field::rights, "u a");
  } else if (tag == "852") {
    fields.add(field::shelfmark, marc_text(entry, "h i j", " "));
  }
}

}  // namespace

void add_marc(const XmlElement& record, RecordFields& fields) {
  for (const XmlElement& entry : record.children("datafield")) add_marc_field(entry, fields);
  for (const XmlElement& control : record.children("controlfield")) {
    const std::string text = control.text();
    if (control.attribute("tag") == "001") fields.add(store::field::identifier, text);
    if (control.attribute("tag") != "008" || text.size() < 38) continue;
    // Its values have fixed places.
    if (DescriptionField date = date_field(text.substr(7, 4)); !date.details.empty())
      fields.add(std::move(date));
    fields.add(store::field::language, text.substr(35, 3));
  }
}

void add_marc_host(const XmlElement& record, RecordFields& fields) {
  for (const XmlElement& entry : record.children("datafield")) {
    if (entry.attribute("tag") != "773") continue;
    fields.add(store::field::title, marc_text(entry, "t", ": "));
    for (const std::string& number : marc_subfields(entry, "w"))
      fields.add(store::field::identifier, number);
  }
}

}  // namespace platen::indexer
