#include <algorithm>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/record_formats.hpp"
#include "support/text/edtf.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

std::string mods_title(const XmlElement& info) {
  std::string title = text_of_child(info, "title");
  if (const std::string article = tidy_catalogue_text(text_of_child(info, "nonSort"));
      !article.empty() && !title.empty()) {
    const bool is_elided =
        article.ends_with('\'') || article.ends_with("\u2019") || article.ends_with('-');
    title = article + (is_elided ? "" : " ") + title;
  }
  if (!title.empty()) title = joined_by(": ", title, text_of_child(info, "subTitle"));
  return joined_by(". ", title, text_of_child(info, "partName"));
}

void add_mods_titles(const XmlElement& record, RecordFields& fields) {
  const auto add_of_type = [&](std::string_view type) {
    for (const XmlElement& info : record.children("titleInfo")) {
      const std::string language = stated_language(info);
      if (info.attribute("type") == type && (type != "translated" || !language.empty()))
        fields.add(store::field::title, mods_title(info), language);
    }
  };
  add_of_type("");
  if (!fields.has(store::field::title)) add_of_type("uniform");
  add_of_type("translated");
}

std::string mods_name(const XmlElement& name) {
  std::string family;
  std::string given;
  std::string whole;
  for (const XmlElement& part : name.children("namePart")) {
    const std::string type = part.attribute("type");
    if (type == "family") family = joined_by(" ", family, part.text());
    if (type == "given") given = joined_by(" ", given, part.text());
    if (type.empty()) whole = joined_by(". ", whole, part.text());
  }
  if (std::string shown = text_of_child(name, "displayForm"); !shown.empty()) return shown;
  return whole.empty() ? joined_by(", ", family, given) : whole;
}

void add_mods_names(const XmlElement& record, RecordFields& fields) {
  for (const XmlElement& name : record.children("name")) {
    const std::vector<std::string> roles = name.texts("roleTerm");
    if (roles.empty() || std::ranges::any_of(roles, is_creator_role)) {
      fields.add(store::field::author, mods_name(name));
      continue;
    }
    for (const auto& [label, words] : {std::pair{"Editor", "edt editor"},
                                       {"Translator", "trl translator"},
                                       {"Illustrator", "ill illustrator"}}) {
      for (const std::string& role : roles) {
        if (is_among(bare_name(role), words)) fields.add_free(label, mods_name(name));
      }
    }
  }
}

bool is_of_digitisation(const XmlElement& origin) {
  const std::string event = to_lower(origin.attribute("eventType"));
  if (!event.empty()) return event.starts_with("digiti") || event.starts_with("capture");
  const std::string edition = bare_name(text_of_child(origin, "edition"));
  if (edition.starts_with("electronic") || edition.starts_with("elektronisch")) return true;
  return !text_of_child(origin, "dateCaptured").empty() &&
         text_of_child(origin, "dateIssued").empty() &&
         text_of_child(origin, "dateCreated").empty();
}

/// One end of a date, in EDTF with its qualifier; empty if it is not understood.
std::string qualified_edtf(const XmlElement& date) {
  std::string edtf = edtf_of(date.text()).value_or("");
  const std::string qualifier = date.attribute("qualifier");
  if (qualifier != "approximate" && qualifier != "questionable") return edtf;
  const std::string qualified = edtf + (qualifier == "approximate" ? '~' : '?');
  return span_of(qualified) ? qualified : edtf;
}

std::string qualified_text(const XmlElement& date) {
  std::string text = tidy_catalogue_text(date.text());
  if (qualified_edtf(date) == edtf_of(text).value_or("")) return text;
  return date.attribute("qualifier") == "approximate" ? "c. " + text : text + '?';
}

DescriptionField mods_date(std::vector<XmlElement> dates) {
  std::erase_if(dates, [](const XmlElement& date) { return date.text().empty(); });
  if (dates.empty()) return {};
  // The key date comes first, then those that are understood, and an end last.
  std::ranges::stable_sort(dates, std::less(), [](const XmlElement& date) {
    return std::tuple(date.attribute("point") == "end", !edtf_of(date.text()),
                      date.attribute("keyDate") != "yes");
  });
  const XmlElement& start = dates.front();
  const XmlElement& end = dates.back();
  std::string text = qualified_text(start);
  std::string edtf = qualified_edtf(start);
  // MARC has 9999 for a serial that goes on.
  if (end.attribute("point") == "end" && end.text() != start.text() && end.text() != "9999") {
    const std::string range = fmt::format("{}/{}", edtf, qualified_edtf(end));
    if (span_of(range)) edtf = range;
    text += "\u2013" + qualified_text(end);
  }
  DescriptionField date = date_field(edtf);
  date.values = {{"", text}};
  return date;
}

void add_mods_origins(const XmlElement& record, RecordFields& fields) {
  std::vector<XmlElement> origins = record.children("originInfo");
  std::erase_if(origins, is_of_digitisation);
  // A printer is named only where no publisher is.
  const auto is_secondary = [](const XmlElement& origin) {
    return is_among(origin.attribute("eventType"), "manufacture distribution");
  };
  if (!std::ranges::all_of(origins, is_secondary)) std::erase_if(origins, is_secondary);
  for (const char* name : {"dateIssued", "dateCreated", "copyrightDate", "dateOther"}) {
    for (const XmlElement& origin : origins) fields.add(mods_date(origin.children(name)));
  }
  for (const XmlElement& origin : origins) {
    for (const XmlElement& publisher : origin.children("publisher"))
      fields.add(store::field::publisher, publisher.text());
    for (const XmlElement& term : origin.all("placeTerm")) {
      if (term.attribute("type") != "code") fields.add(store::field::place, term.text());
    }
  }
}

void add_mods_parts(const XmlElement& holder, RecordFields& fields) {
  for (const XmlElement& part : holder.children("part")) {
    for (const XmlElement& detail : part.children("detail")) {
      const std::string type = to_lower(detail.attribute("type"));
      const std::string number = text_of_child(detail, "number");
      if (type == "issue") {
        fields.add_free("Issue", number);
      } else if (type == "edition" && parse_integer(number) > 0) {
        fields.add(store::field::edition, std::to_string(parse_integer(number).value_or(1)));
      } else if (type.empty() || is_among(type, "volume part band")) {
        fields.add_volume(number, part.attribute("order"));
      }
    }
  }
}

/// The number in a title is an issue's if the record has a day, and otherwise a volume's.
void add_mods_title_number(const XmlElement& record, RecordFields& fields) {
  for (const XmlElement& info : record.children("titleInfo")) {
    if (!info.attribute("type").empty()) continue;
    if (fields.is_of_one_day()) {
      fields.add_free("Issue", text_of_child(info, "partNumber"));
    } else {
      fields.add_volume(text_of_child(info, "partNumber"), "");
    }
  }
}

void add_mods_identifiers(const XmlElement& record, RecordFields& fields) {
  for (const XmlElement& info : record.children("recordInfo"))
    fields.add(store::field::identifier, text_of_child(info, "recordIdentifier"));
  for (const XmlElement& identifier : record.children("identifier")) {
    const std::string type = to_lower(identifier.attribute("type"));
    if (identifier.attribute("invalid") == "yes") continue;
    fields.add(is_among(type, "doi ark") ? type : store::field::identifier, identifier.text());
    if (is_among(type, "urn isbn issn")) fields.add_free(to_upper(type), identifier.text());
  }
}

void add_mods_subject(const XmlElement& subject, RecordFields& fields) {
  for (const XmlElement& term : subject.children()) {
    std::string language = stated_language(term);
    if (language.empty()) language = stated_language(subject);
    if (term.is_named("name")) fields.add(store::field::subject, mods_name(term), language);
    if (is_among(term.name(), "topic geographic temporal occupation"))
      fields.add(store::field::subject, term.text(), language);
  }
}

void add_mods_condition(const XmlElement& condition, RecordFields& fields) {
  const std::string type = bare_name(condition.attribute("type"));
  if (type == "restrictiononaccess") fields.add_free("Access conditions", condition.text());
  if (!type.empty() && type != "useandreproduction") return;
  if (const std::string address = condition.attribute("href"); is_web_address(address)) {
    fields.add(store::field::rights, address);
  } else if (condition.children().empty()) {
    fields.add(store::field::rights, condition.text(), stated_language(condition));
  }
}

void add_mods_element(const XmlElement& element, RecordFields& fields) {
  if (element.is_named("language") && element.attribute("objectPart").empty()) {
    for (const std::string& term : element.texts("languageTerm"))
      fields.add(store::field::language, term);
  } else if (element.is_named("subject")) {
    add_mods_subject(element, fields);
  } else if (element.is_named("abstract")) {
    fields.add(store::field::summary, element.text(), stated_language(element));
  } else if (element.is_named("location")) {
    for (const std::string& mark : element.texts("shelfLocator"))
      fields.add(store::field::shelfmark, mark);
    for (const XmlElement& place : element.children("physicalLocation")) {
      if (place.attribute("type") == "shelfmark") fields.add(store::field::shelfmark, place.text());
    }
  } else if (element.is_named("physicalDescription")) {
    fields.add_free("Extent", text_of_child(element, "extent"));
  } else if (element.is_named("accessCondition")) {
    add_mods_condition(element, fields);
  } else if (element.is_named("relatedItem") && element.attribute("type") == "host") {
    // This says where the record stands in its host. NDNP gives the edition so.
    add_mods_parts(element, fields);
  }
}

}  // namespace

void add_mods(const XmlElement& record, RecordFields& fields) {
  add_mods_titles(record, fields);
  add_mods_names(record, fields);
  add_mods_origins(record, fields);
  add_mods_parts(record, fields);
  add_mods_title_number(record, fields);
  add_mods_identifiers(record, fields);
  for (const XmlElement& element : record.children()) add_mods_element(element, fields);
}

}  // namespace platen::indexer
