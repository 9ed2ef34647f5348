#include "iiif/reading/loose_json.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif::loose {
namespace {

constexpr int most_depth = 100;

struct Tagged {
  std::string language;
  std::string text;
};

void collect(const Json& value, const std::string& language, std::vector<Tagged>& found) {
  if (value.is_array()) {
    for (const Json& item : value) collect(item, language, found);
  } else if (!at(value, "value").is_null()) {
    collect(at(value, "value"), text(at(value, "language")), found);
  } else if (value.is_object()) {
    for (const auto& [key, texts] : value.items()) collect(texts, key, found);
  } else if (const std::string own = value.is_number() ? value.dump() : text(value);
             !trim(own).empty()) {
    found.push_back({to_lower(language), own});
  }
}

int rank_of(const Tagged& tagged) {
  if (tagged.language == "en" || tagged.language.starts_with("en-")) return 0;
  return tagged.language.empty() || tagged.language.ends_with("none") ? 1 : 2;
}

}  // namespace

Json parse(std::string bytes) {
  const auto decoded = to_utf8_or_western(std::move(bytes));
  if (!decoded) fail(Fault::damaged_file, "it is not text in UTF-8, UTF-16 or Windows-1252");
  if (trim(*decoded).starts_with('<'))
    fail(Fault::damaged_file, "it is a web page or XML, not JSON");
  // Copying and writing recurse.
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) {
    if (depth > most_depth) fail(Fault::damaged_file, "it is nested too deeply");
    return true;
  };
  try {
    Json json = Json::parse(*decoded, is_shallow);
    if (!json.is_object()) fail(Fault::damaged_file, "it is not a JSON object");
    return json;
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    fail(Fault::damaged_file, "it is not valid JSON:{}",
         printable(cause.substr(cause.find(']') + 1, 200)));
  }
}

const Json& at(const Json& object, std::string_view key) {
  static const Json absent;
  auto found = object.find(key);
  if (found == object.end()) found = object.find('@' + std::string(key));
  return found == object.end() ? absent : *found;
}

std::vector<const Json*> each(const Json& value) {
  std::vector<const Json*> items;
  // A range over anything but an array or an object has that one value, and over null none.
  if (value.is_object()) return {&value};
  for (const Json& item : value) {
    if (!item.is_null()) items.push_back(&item);
  }
  return items;
}

std::string text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : "";
}

std::string id_of(const Json& value) {
  return text(value.is_object() ? at(value, "id") : value);
}

std::string type_of(const Json& value) {
  const std::vector<const Json*> types = each(at(value, "type"));
  const std::string type = types.empty() ? "" : to_lower(text(*types.front()));
  return type.substr(type.find_last_of(":#/") + 1);
}

Pixels number(const Json& value) {
  const double given = value.is_number()
                           ? value.get<double>()
                           : static_cast<double>(parse_integer(trim(text(value))).value_or(0));
  return given >= 1 && given < 2e9 ? static_cast<Pixels>(given) : 0;
}

Size size_of(const Json& object) {
  return {number(at(object, "width")), number(at(object, "height"))};
}

std::vector<std::string> best_texts(const Json& value) {
  std::vector<Tagged> all;
  collect(value, "", all);
  const auto best = std::ranges::min_element(all, {}, rank_of);
  std::vector<std::string> texts;
  for (const Tagged& tagged : all) {
    if (tagged.language == best->language) texts.push_back(tagged.text);
  }
  return texts;
}

std::string best_text(const Json& value) {
  const std::vector<std::string> texts = best_texts(value);
  return texts.empty() ? "" : texts.front();
}

}  // namespace platen::iiif::loose
