#include "indexer/description/record_fields.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/language_tags.hpp"
#include "support/text/edtf.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_record_values = 500;

bool is_placeholder(std::string_view text) {
  return text.size() < 30 &&
         (trim(text, " -?.[]()_").empty() ||
          is_among(bare_name(text),
                   "untitled notitle ohnetitel keintitel sanstitre unknown unbekannt none null "
                   "undefined sl sn"));
}

/// The address of a licence that a record names in words, or else the words.
std::string licence_address(std::string text) {
  const std::string word = bare_name(text);
  if (is_among(word, "pdm pdm10 publicdomainmark publicdomainmark10"))
    return "http://creativecommons.org/publicdomain/mark/1.0/";
  if (is_among(word, "cc0 cc010")) return "http://creativecommons.org/publicdomain/zero/1.0/";
  if (!word.starts_with("ccby")) return text;
  // Without its version, a licence has no address.
  for (const char* terms : {"by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd"}) {
    for (const char* version : {"3.0", "4.0"}) {
      const std::string name = bare_name(fmt::format("cc{}{}", terms, version));
      if (word == name || word == name + "international" || word == name + "unported")
        return fmt::format("http://creativecommons.org/licenses/{}/{}/", terms, version);
    }
  }
  return text;
}

std::string_view kind_of_identifier(std::string_view text) {
  const std::string lower = to_lower(text);
  if (lower.starts_with("doi:") || contains(lower, "doi.org/10.") ||
      (lower.starts_with("10.") && contains(lower, "/")))
    return store::field::doi;
  return lower.starts_with("ark:") || contains(lower, "/ark:") ? store::field::ark
                                                               : store::field::identifier;
}

}  // namespace

void RecordFields::add(std::string_view name, std::string_view text, const std::string& language) {
  namespace field = store::field;
  iiif::Text value{language,
                   name == field::summary ? std::string(trim(text)) : tidy_catalogue_text(text)};
  if (is_placeholder(value.text)) return;
  if (name == field::identifier) name = kind_of_identifier(value.text);
  if (name == field::rights) value.text = licence_address(std::move(value.text));
  if (name == field::language) value = {"", known_language_tag(language_tag_of(value.text))};
  if (name == field::date) {
    add(date_field(value.text));
  } else if (is_among(name, "identifier doi ark volume edition")) {
    add(text_field(name, std::move(value.text)));
  } else {
    append(name, "", std::move(value));
  }
}

void RecordFields::add_free(std::string_view label, std::string_view text,
                            const std::string& language) {
  append("", label, {language, tidy_catalogue_text(text)});
}

void RecordFields::add(DescriptionField field) {
  if (!field.values.empty() && !field.values.front().text.empty() && !has(field.name))
    fields_.push_back(std::move(field));
}

void RecordFields::add_volume(std::string_view text, std::string_view order) {
  DescriptionField volume =
      text_field(store::field::volume, tidy_catalogue_text(text.empty() ? order : text));
  if (const auto number = parse_integer(order.empty() ? text : order))
    volume.details.emplace_back("order", std::to_string(*number));
  add(std::move(volume));
}

void RecordFields::append(std::string_view name, std::string_view label, iiif::Text value) {
  if (value.text.empty() || fields_.size() > most_record_values) return;
  const iiif::Texts labels = label.empty() ? iiif::Texts{} : iiif::Texts{{"", std::string(label)}};
  auto found = std::ranges::find_if(
      fields_, [&](const auto& field) { return field.name == name && field.label == labels; });
  if (found == fields_.end()) found = fields_.insert(found, {std::string(name), labels});
  iiif::Texts& values = found->values;
  const bool is_second_title =
      name == store::field::title &&
      std::ranges::count(values, value.language, &iiif::Text::language) > 0;
  if (!is_second_title && values.size() < most_record_values &&
      std::ranges::count(values, value) == 0)
    values.push_back(std::move(value));
}

bool RecordFields::has(std::string_view name) const {
  return std::ranges::count(fields_, name, &DescriptionField::name) > 0;
}

bool RecordFields::is_of_one_day() const {
  return std::ranges::any_of(fields_, [](const DescriptionField& field) {
    const auto span = span_of(field.detail("edtf"));
    return span && span->earliest == span->latest;
  });
}

DescriptionFields RecordFields::take() {
  keep_rights_address(fields_);
  return std::move(fields_);
}

std::string tidy_catalogue_text(std::string_view text) {
  std::string tidy;
  for (const char c : trim(text)) {
    const bool is_space = static_cast<unsigned char>(c) <= ' ';
    if (!is_space || !tidy.ends_with(' ')) tidy += is_space ? ' ' : c;
    // MARC's two control characters, and the sign that German catalogues print for them.
    if (tidy.ends_with("\xc2\x98") || tidy.ends_with("\xc2\x9c") || tidy.ends_with("\u00ac"))
      tidy.resize(tidy.size() - 2);
  }
  if (const std::size_t end = tidy.find(">>"); tidy.starts_with("<<") && end < 12)
    tidy.erase(end, 2).erase(0, 2);
  return tidy;
}

std::string joined_by(std::string_view sign, std::string_view first, std::string_view second) {
  if (first.empty() || second.empty()) return std::string(first.empty() ? second : first);
  const bool has_sign = contains(".:;?!", first.substr(first.size() - 1));
  return fmt::format("{}{}{}", first, has_sign ? " " : sign, second);
}

bool is_creator_role(std::string_view role) {
  return is_among(
      bare_name(role.substr(role.rfind('/') + 1)),
      "aut author cre creator cmp composer art artist pht photographer ctg cartographer "
      "att attributedname dub lyr lyricist lbt librettist dis dissertant verfasser "
      "verfasserin autor auteur komponist komponistin fotograf fotografin kartograf "
      "kartografin kunstler kunstlerin");
}

void keep_rights_address(DescriptionFields& fields) {
  const auto rights = std::ranges::find(fields, store::field::rights, &DescriptionField::name);
  if (rights == fields.end() || rights->values.size() < 2) return;
  const auto address = std::ranges::find_if(rights->values, is_web_address, &iiif::Text::text);
  if (address == rights->values.end()) return;
  iiif::Texts kept{{"", std::move(address->text)}};
  rights->values.erase(address);
  iiif::Texts notes = std::exchange(rights->values, std::move(kept));
  fields.push_back({.label = {{"", "Rights note"}}, .values = std::move(notes)});
}

}  // namespace platen::indexer
