#include "indexer/description/toml_values.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/language_tags.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_toml_complaints = 100;

void append_plain_texts(const toml::node& node, std::vector<std::string>& texts) {
  if (node.is_table()) fail(Fault::bad_setting, "must be text, not a table");
  if (const auto* list = node.as_array()) {
    for (const toml::node& item : *list) append_plain_texts(item, texts);
    return;
  }
  std::ostringstream out;
  if (const auto* text = node.as_string()) {
    // Windows line ends stay in a text of several lines.
    std::ranges::remove_copy(text->get(), std::ostreambuf_iterator(out), '\r');
  } else if (const auto* number = node.as_floating_point()) {
    const std::string shortest = fmt::format("{}", number->get());
    out << shortest << (parse_integer(shortest) ? ".0" : "");
  } else {
    node.visit([&](const auto& value) { out << value; });
  }
  if (const std::string text = out.str(); !trim(text).empty()) texts.emplace_back(trim(text));
}

bool is_pair_of_degrees(const toml::array& list) {
  return list.size() == 2 && std::ranges::all_of(list, [](const toml::node& item) {
           const std::string_view text = item.value_or(std::string_view());
           return item.is_number() || (item.is_string() && !contains(text, ","));
         });
}

bool has_toml_key(const toml::table& table, std::string_view names) {
  bool has_key = false;
  for (const auto& [key, value] : table) has_key = has_key || is_among(bare_name(key.str()), names);
  return has_key;
}

}  // namespace

std::string_view toml_key_named(std::string_view written) {
  static const auto keys = [] {
    std::map<std::string, std::string_view, std::less<>> named{
        {"authors", store::field::author},
        {"creator", store::field::author},
        {"creators", store::field::author},
        {"subjects", store::field::subject},
        {"behavior", store::field::behaviour}};
    for (const std::string_view key : split(toml_keys, ' ')) named.emplace(bare_name(key), key);
    return named;
  }();
  const auto found = keys.find(bare_name(written));
  return found == keys.end() ? "" : found->second;
}

void TomlValues::each_entry(const toml::table& table, const EntryVisitor& visit) {
  // toml++ sorts by name, but the librarian's order is the one to show.
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, value] : table) entries.emplace_back(&key, &value);
  std::ranges::sort(entries, std::less(),
                    [](const auto& entry) { return entry.first->source().begin; });
  for (const auto& [key, value] : entries) {
    try {
      visit(key->str(), *value);
    } catch (const Error& error) {
      complain(key->source().begin.line, fmt::format("{} {}", printable(key->str()), error.what()));
    }
  }
}

void TomlValues::refuse_inner_key(std::string_view key, std::string_view allowed) {
  if (!toml_key_named(key).empty()) {
    fail(Fault::bad_setting,
         "belongs to the table above it here: move it up, before the first line in [brackets]");
  }
  fail(Fault::bad_setting, "is not {}", allowed);
}

iiif::Texts TomlValues::texts_in(const toml::node& node) {
  iiif::Texts texts;
  const auto add = [&](const std::string& language, const toml::node& value) {
    std::vector<std::string> plain;
    append_plain_texts(value, plain);
    for (std::string& text : plain) texts.push_back({language, std::move(text)});
  };
  if (const auto* table = node.as_table()) {
    each_entry(*table, [&](std::string_view key, const toml::node& value) {
      const std::string language = toml_key_named(key).empty() ? known_language_tag(key) : "";
      if (language.empty() && key != "none")
        refuse_inner_key(key, "the code of a language, such as en, de or sr-Latn");
      add(language, value);
    });
  } else if (const auto* list = node.as_array()) {
    for (const toml::node& item : *list)
      std::ranges::move(texts_in(item), std::back_inserter(texts));
  } else {
    add("", node);
  }
  return texts;
}

std::string TomlValues::plain_text(const toml::node& node) {
  std::vector<std::string> texts;
  append_plain_texts(node, texts);
  return fmt::to_string(fmt::join(texts, "; "));
}

DescriptionField TomlValues::table_field(std::string_view name, const toml::table& table) {
  const bool is_point = name == store::field::nav_place;
  const bool is_link = !is_point && name != store::field::provider;
  std::string_view allowed = is_point ? "latitude longitude label" : "name homepage logo";
  if (is_link) allowed = "url label format profile";
  DescriptionField made{.name = std::string(name)};
  std::map<std::string, std::string> given;
  each_entry(table, [&](std::string_view written, const toml::node& value) {
    const std::string key = bare_name(written);
    if (!is_among(key, allowed))
      refuse_inner_key(written, fmt::format("one of {}", fmt::join(split(allowed, ' '), ", ")));
    if (key == "label" || key == "name") {
      (is_link ? made.label : made.values) = texts_in(value);
    } else if (is_among(key, "homepage logo")) {
      made.details.emplace_back(key, checked_web_address(plain_text(value)));
    } else if (is_among(key, "format profile")) {
      made.details.emplace_back(key, plain_text(value));
    } else {
      given[key] = plain_text(value);
    }
  });
  if (is_point) {
    made.details = point_field(given["latitude"], given["longitude"]).details;
  } else if (is_link) {
    made.values = {{"", checked_web_address(given["url"])}};
  } else if (made.values.empty()) {
    fail(Fault::bad_setting, "must have a name");
  }
  return made;
}

DescriptionFields TomlValues::named_fields(std::string_view name, const toml::node& node) {
  if (!is_among(name, "homepage see_also provider nav_place"))
    return checked_fields(name, texts_in(node));
  if (const auto* list = node.as_array()) {
    if (name == store::field::nav_place && is_pair_of_degrees(*list))
      return {point_field(plain_text((*list)[0]), plain_text((*list)[1]))};
    DescriptionFields fields;
    for (const toml::node& item : *list)
      std::ranges::move(named_fields(name, item), std::back_inserter(fields));
    return fields;
  }
  const auto* table = node.as_table();
  // A provider's table may also be its name by language.
  if (table && (name != store::field::provider || has_toml_key(*table, "name homepage logo")))
    return {table_field(name, *table)};
  return checked_fields(name, texts_in(node));
}

DescriptionField TomlValues::free_field(std::string_view key, const toml::node& node) {
  DescriptionField made{.label = {{"", std::string(key)}}};
  const auto* table = node.as_table();
  if (!table || !has_toml_key(*table, "label value")) {
    made.values = texts_in(node);
    return made;
  }
  each_entry(*table, [&](std::string_view written, const toml::node& value) {
    const std::string part = bare_name(written);
    if (!is_among(part, "label value")) refuse_inner_key(written, "one of label, value");
    if (iiif::Texts texts = texts_in(value); !texts.empty())
      (part == "label" ? made.label : made.values) = std::move(texts);
  });
  return made;
}

void TomlValues::complain(std::int64_t line, std::string text) {
  if (complaints_.size() < most_toml_complaints) complaints_.emplace_back(line, std::move(text));
}

std::vector<std::string> TomlValues::complaints() const {
  auto sorted = complaints_;
  std::ranges::stable_sort(sorted, std::less(), [](const auto& one) { return one.first; });
  std::vector<std::string> lines;
  lines.reserve(sorted.size());
  for (const auto& [line, text] : sorted) lines.push_back(fmt::format("line {}: {}", line, text));
  return lines;
}

}  // namespace platen::indexer
