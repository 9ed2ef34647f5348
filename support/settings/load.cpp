#include <algorithm>

#include <fmt/format.h>
#include <toml++/toml.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/settings/keys.hpp"
#include "support/settings/settings.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

using Keys = std::vector<SettingKey>;
using Origins = decltype(Settings::origins);

// Each `assign` takes a value as text and returns what it should have been, or "" if it is right.

std::string assign(const SettingKey::Number& number, std::string_view text) {
  const auto value = parse_integer(trim(text));
  if (!value || *value < number.least || *value > number.most) {
    return fmt::format("a whole number from {} to {}", number.least, number.most);
  }
  *number.value = *value;
  return "";
}

std::string assign(const SettingKey::Text& target, std::string_view text) {
  if (target.choices.empty()) {
    *target.value = trim(text);
    return "";
  }
  const std::string choice = to_lower(trim(text));
  if (std::ranges::find(target.choices, choice) == target.choices.end()) {
    return fmt::format("one of {}", fmt::join(target.choices, ", "));
  }
  *target.value = choice;
  return "";
}

std::string assign(SettingKey::List list, std::string_view text) {
  list->clear();
  for (const std::string_view item : split(text, ',')) {
    if (!trim(item).empty()) list->emplace_back(trim(item));
  }
  return "";
}

std::string assign(bool* flag, std::string_view text) {
  const std::string word = to_lower(trim(text));
  *flag = word == "true" || word == "1" || word == "yes" || word == "on";
  const bool is_false = word == "false" || word == "0" || word == "no" || word == "off";
  return *flag || is_false ? "" : "true or false";
}

void set(const SettingKey& key, std::string_view text, std::string_view origin, Origins& origins) {
  origins.emplace(origins.begin(), fmt::format("{}.{}", key.section, key.name), origin);
  const std::string wanted =
      std::visit([&](const auto& target) { return assign(target, text); }, key.target);
  if (!wanted.empty()) {
    fail(Fault::bad_setting, "{}: {}.{} must be {}, not \"{}\"", origin, key.section, key.name,
         wanted, text);
  }
}

/// A TOML value as a variable would spell it, so that both are checked by the same rules.
std::string as_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* number = node.as_integer()) return std::to_string(number->get());
  if (const auto* array = node.as_array()) {
    std::vector<std::string> items;
    for (const toml::node& item : *array) items.push_back(as_text(item));
    return fmt::format("{}", fmt::join(items, ","));
  }
  std::ostringstream out;
  node.visit([&](const auto& value) { out << value; });
  return out.str();
}

toml::table parse(const std::filesystem::path& file) {
  try {
    const auto text = to_utf8(read_file(file));
    if (!text) fail(Fault::bad_setting, "{} is not UTF-8 or UTF-16 text", file.string());
    return toml::parse(*text);
  } catch (const toml::parse_error& error) {
    fail(Fault::bad_setting, "{}, line {}: {}", file.string(), error.source().begin.line,
         error.description());
  } catch (const Error& error) {
    throw Error(Fault::bad_setting, error.what());
  }
}

void apply_file(const Keys& keys, const std::filesystem::path& file, Origins& origins) {
  const auto origin = [&](const toml::key& name) {
    return fmt::format("{}, line {}", file.string(), name.source().begin.line);
  };
  for (const auto& [section, content] : parse(file)) {
    if (!content.is_table()) {
      fail(Fault::bad_setting, "{}: {} must stand under a [section]", origin(section),
           section.str());
    }
    for (const auto& [name, value] : *content.as_table()) {
      const auto key = std::ranges::find_if(keys, [&](const SettingKey& candidate) {
        return equal_ignoring_case(candidate.section, section.str()) &&
               equal_ignoring_case(candidate.name, name.str());
      });
      if (key == keys.end()) {
        fail(Fault::bad_setting, "{}: there is no setting {}.{}", origin(name), section.str(),
             name.str());
      }
      set(*key, as_text(value), origin(name), origins);
    }
  }
}

void apply_variable(const Keys& keys, const std::string& variable, const std::string& value,
                    Origins& origins) {
  bool names_a_section = false;
  for (const SettingKey& key : keys) {
    const std::string prefix = "PLATEN_" + to_upper(key.section) + "_";
    names_a_section = names_a_section || variable.starts_with(prefix);
    if (variable == prefix + to_upper(key.name)) {
      set(key, value, variable, origins);
      return;
    }
  }
  if (names_a_section) fail(Fault::bad_setting, "{}: there is no such setting", variable);
}

}  // namespace

Environment process_environment() {
  Environment environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const auto equals = text.find('=');
    if (equals == std::string_view::npos) continue;
    environment.emplace_back(text.substr(0, equals), text.substr(equals + 1));
  }
  return environment;
}

Settings load_settings(const std::optional<std::filesystem::path>& file,
                       const Environment& environment) {
  Settings settings;
  const Keys keys = setting_keys(settings);
  if (file) apply_file(keys, *file, settings.origins);
  for (const auto& [variable, value] : environment)
    apply_variable(keys, variable, value, settings.origins);
  return settings;
}

void blaming_settings(const Settings& settings, const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    if (error.fault() != Fault::bad_setting) throw;
    for (const auto& [name, origin] : settings.origins) {
      if (contains(error.what(), name)) fail(Fault::bad_setting, "{}: {}", origin, error.what());
    }
    throw;
  }
}

}  // namespace platen
