#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace platen {

struct TemplateValue;

/// What a template is filled with, by the names of its tags.
using TemplateValues = std::map<std::string_view, TemplateValue>;
/// The items for which a section is repeated.
using TemplateList = std::vector<TemplateValues>;

/// The value of a template's tag: text, a switch that shows a section, or a list that repeats one.
struct TemplateValue {
  // NOLINTBEGIN(*-explicit-constructor): a caller lists plain values.
  TemplateValue(std::string text) : content(std::move(text)) {}
  TemplateValue(const char* text) : content(std::string(text)) {}
  TemplateValue(bool is_shown) : content(is_shown) {}
  TemplateValue(TemplateList items) : content(std::move(items)) {}
  // NOLINTEND(*-explicit-constructor)

  std::variant<std::string, bool, TemplateList> content;
};

/// Fills a Mustache template for HTML. A value whose name ends in ".json" is JSON for a script
/// element, where it stands as {{{name.json}}}: it is escaped so that it cannot end the element.
/// Throws Fault::system if the template is malformed.
std::string fill_template(const std::string& pattern, const TemplateValues& values);

}  // namespace platen
