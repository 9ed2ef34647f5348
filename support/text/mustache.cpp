#include "support/text/mustache.hpp"

#include <kainjow/mustache.hpp>

#include "support/error.hpp"

namespace platen {
namespace {

namespace mustache = kainjow::mustache;

mustache::data mustache_data(const TemplateValues& values);

mustache::data mustache_data(const TemplateValue& value) {
  if (const auto* text = std::get_if<std::string>(&value.content)) return *text;
  if (const auto* is_shown = std::get_if<bool>(&value.content)) return *is_shown;
  mustache::list items;
  for (const TemplateValues& item : std::get<TemplateList>(value.content))
    items.push_back(mustache_data(item));
  return items;
}

std::string safe_in_script(std::string_view json) {
  std::string safe;
  for (const char c : json) safe += c == '<' ? "\\u003c" : std::string(1, c);
  return safe;
}

mustache::data mustache_data(const TemplateValues& values) {
  constexpr std::string_view json_ending = ".json";
  mustache::object object;
  for (const auto& [name, value] : values) {
    if (name.ends_with(json_ending)) {
      object.emplace(name.substr(0, name.size() - json_ending.size()),
                     mustache::data("json", safe_in_script(std::get<std::string>(value.content))));
    } else {
      object.emplace(name, mustache_data(value));
    }
  }
  return object;
}

}  // namespace

std::string fill_template(const std::string& pattern, const TemplateValues& values) {
  mustache::mustache parsed(pattern);
  std::string page = parsed.render(mustache_data(values));
  if (!parsed.is_valid())
    fail(Fault::system, "a page's template is malformed: {}", parsed.error_message());
  return page;
}

}  // namespace platen
