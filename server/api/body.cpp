#include "server/api/body.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::server {
namespace {

Json object_in(const std::string& body) {
  // Copying a value recurses, so depth must be bounded.
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) {
    if (depth > 8) fail(Fault::bad_request, "The body is nested too deeply.");
    return true;
  };
  Json json = Json::parse(body, is_shallow, false);
  if (!json.is_object()) fail(Fault::bad_request, "The body must be a JSON object.");
  return json;
}

}  // namespace

Body::Body(const Request& request, std::initializer_list<std::string_view> known_fields)
    : json_(object_in(request.body)) {
  for (const auto& [field, value] : json_.items()) {
    if (std::ranges::count(known_fields, field) > 0) continue;
    fail(Fault::bad_request, "The field {} is unknown: here there are {}.", printable(field),
         fmt::join(known_fields, ", "));
  }
}

const Json* Body::find(std::string_view field) const {
  const auto found = json_.find(field);
  return found == json_.end() ? nullptr : &*found;
}

std::optional<std::string> Body::text(std::string_view field, std::size_t most_letters) const {
  const Json* value = find(field);
  if (!value) return std::nullopt;
  if (value->is_null()) return "";
  if (!value->is_string()) fail(Fault::bad_request, "The field {} takes only text.", field);
  const std::u32string letters = letters_of(trim(value->get_ref<const std::string&>()));
  if (letters.size() > most_letters)
    fail(Fault::bad_request, "The field {} takes at most {} characters.", field, most_letters);
  if (std::ranges::any_of(
          letters, [](char32_t c) { return c < ' ' && c != '\n' && c != '\r' && c != '\t'; }))
    fail(Fault::bad_request, "The field {} holds a control character.", field);
  return text_of(letters);
}

std::string Body::required_text(std::string_view field, std::size_t most_letters) const {
  std::string value = text(field, most_letters).value_or("");
  if (value.empty())
    fail(Fault::bad_request, "The field {} is needed, and must not be empty.", field);
  return value;
}

std::optional<std::vector<std::string>> Body::ids(std::string_view field) const {
  const Json* value = find(field);
  if (!value) return std::nullopt;
  if (!value->is_array() || !std::ranges::all_of(*value, &Json::is_string))
    fail(Fault::bad_request, "The field {} must be a list of ids, each as text.", field);
  return value->get<std::vector<std::string>>();
}

std::optional<bool> Body::flag(std::string_view field) const {
  const Json* value = find(field);
  if (!value) return std::nullopt;
  if (!value->is_boolean()) fail(Fault::bad_request, "The field {} must be true or false.", field);
  return value->get<bool>();
}

std::optional<std::int64_t> Body::count(std::string_view field) const {
  const Json* value = find(field);
  if (!value) return std::nullopt;
  if (!value->is_number_integer() || value->get<std::int64_t>() < 1)
    fail(Fault::bad_request, "The field {} must be a whole number from 1.", field);
  return value->get<std::int64_t>();
}

std::optional<double> Body::share(std::string_view field) const {
  const Json* value = find(field);
  if (!value) return std::nullopt;
  if (!value->is_number() || *value < 0 || *value > 1)
    fail(Fault::bad_request, "The field {} must be a number from 0 to 1.", field);
  return value->get<double>();
}

}  // namespace platen::server
