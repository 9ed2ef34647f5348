#include "server/schema/inputs.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "server/schema/shared_types.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::server {

struct Inputs::Json {
  nlohmann::json object;
};

namespace {

nlohmann::json object_in(std::string_view body) {
  // Copying or comparing a value recurses, so depth must be bounded.
  const auto is_shallow = [](int depth, nlohmann::json::parse_event_t, nlohmann::json&) {
    if (depth > 8) fail(Fault::bad_request, "The body is nested too deeply.");
    return true;
  };
  nlohmann::json json = nlohmann::json::parse(body, is_shallow, false);
  if (!json.is_object()) fail(Fault::bad_request, "The body must be a JSON object.");
  return json;
}

/// `prefix` is such as "bbox." for the fields of an inner object.
void refuse_unknown_fields(const nlohmann::json& object, const Schema& schema,
                           std::string_view prefix) {
  for (const auto& item : object.items()) {
    if (std::ranges::count(schema.properties, item.key(), &Property::name) > 0) continue;
    std::string known;
    for (const Property& property : schema.properties) {
      known += property.replaced_by.empty()
                   ? fmt::format("{}{}", known.empty() ? "" : ", ", property.name)
                   : fmt::format(" (formerly {})", property.name);
    }
    fail(Fault::bad_request, "The field {}{} is unknown: here there are {}.", prefix,
         printable(item.key()), known);
  }
}

bool is_within(double value, Limits limits) {
  return value >= limits.least.value_or(value) && value <= limits.most.value_or(value);
}

/// Such as " from 1 to 1000".
std::string in_words(Limits limits) {
  return (limits.least ? fmt::format(" from {}", *limits.least) : "") +
         (limits.most ? fmt::format(" to {}", *limits.most) : "");
}

double number_in(const nlohmann::json& value, std::string_view name, Limits limits,
                 bool may_be_null = false) {
  if (!value.is_number() || !is_within(value.get<double>(), limits))
    fail(Fault::bad_request, "The field {} must be a number{}{}.", name, in_words(limits),
         may_be_null ? ", or null" : "");
  return value.get<double>();
}

}  // namespace

Inputs::Inputs(Operation& operation) : operation_(&operation) {}

Inputs::Inputs(const InputSource& source, const Operation& declared) : source_(&source) {
  if (!declared.body) return;
  body_ = std::make_unique<const Json>(Json{object_in(source.body)});
  refuse_unknown_fields(body_->object, declared.body->schema, "");
}

Inputs::~Inputs() = default;

Schema Inputs::schema_for(const std::string& /*kind*/, Limits limits) {
  return {.type = "string", .is_nullable = limits.most && !limits.least, .limits = limits};
}

Schema Inputs::schema_for(std::int64_t /*kind*/, Limits limits) {
  return {.type = "integer", .limits = limits};
}

Schema Inputs::schema_for(double /*kind*/, Limits limits) {
  return {.type = "number", .limits = limits};
}

Schema Inputs::schema_for(bool /*kind*/, Limits /*limits*/) {
  return {"boolean"};
}

Schema Inputs::schema_for(const PageBox& /*kind*/, Limits /*limits*/) {
  return Fields::schema_of<PageBox>();
}

Schema Inputs::schema_for(const std::vector<std::string>& /*kind*/, Limits limits) {
  Schema list = Schema::array_of({"string"});
  list.limits = limits;
  return list;
}

void Inputs::fail_as_missing(std::string_view kind, FieldName name) {
  fail(Fault::bad_request, "The {} {} is needed.", kind, name.current);
}

std::optional<Inputs::Parameter> Inputs::find_parameter(FieldName name) const {
  for (const std::string_view spelling : {name.current, name.old}) {
    if (spelling.empty()) continue;
    if (auto text = source_->parameter(spelling)) return Parameter{spelling, std::move(*text)};
  }
  return std::nullopt;
}

void Inputs::parse(const Parameter& given, Limits /*limits*/, std::optional<std::string>& target) {
  target = given.text;
}

void Inputs::parse(const Parameter& given, Limits limits, std::optional<std::int64_t>& target) {
  target = parse_integer(given.text);
  if (!target || !is_within(static_cast<double>(*target), limits))
    fail(Fault::bad_request, "The parameter {} must be a whole number{}.", given.name,
         in_words(limits));
}

void Inputs::parse(const Parameter& given, Limits limits, std::optional<double>& target) {
  if (given.text.empty()) return;
  double value = 0;
  const char* const end = given.text.data() + given.text.size();
  const auto [stop, error] = std::from_chars(given.text.data(), end, value);
  if (error != std::errc() || stop != end || !is_within(value, limits))
    fail(Fault::bad_request, "The parameter {} must be a number{}.", given.name, in_words(limits));
  target = value;
}

void Inputs::parse(const Parameter& given, Limits /*limits*/, std::optional<bool>& target) {
  const std::string word = to_lower(given.text);
  if (word.empty()) return;
  if (word != "true" && word != "false")
    fail(Fault::bad_request, "The parameter {} must be true or false.", given.name);
  target = word == "true";
}

void Inputs::choice(const char* name, std::optional<std::size_t>& target,
                    std::string_view description, std::span<const std::string_view> choices) {
  if (operation_) {
    operation_->takes(name, description,
                      {.type = "string", .choices = {choices.begin(), choices.end()}});
    return;
  }
  const std::string word = source_->parameter(name).value_or("");
  if (word.empty()) return;
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end())
    fail(Fault::bad_request, "The parameter {} must be one of {}.", name, fmt::join(choices, ", "));
  target = found - choices.begin();
}

void Inputs::toggle(const char* name, bool& target, std::string_view description) {
  if (operation_) {
    operation_->takes(name, description, {"boolean"});
  } else if (const auto word = source_->parameter(name)) {
    target = *word != "false" && *word != "0";
  }
}

void Inputs::body(std::string_view type_name) {
  if (operation_)
    operation_->body = {json_type,
                        {.type = "object", .name = type_name, .has_other_properties = false}};
}

void Inputs::declare_field(FieldName name, Schema schema, std::string_view description,
                           bool is_required) {
  if (!operation_->body) throw std::logic_error("a field is listed before its body");
  // Either spelling will do, so the schema can require neither.
  add_property(operation_->body->schema.properties, name, std::move(schema), description,
               is_required && name.old.empty());
}

std::optional<Inputs::Field> Inputs::find_field(FieldName name) const {
  const nlohmann::json& object = body_->object;
  const auto current = object.find(name.current);
  const auto old = name.old.empty() ? object.end() : object.find(name.old);
  if (current == object.end())
    return old == object.end() ? std::nullopt : std::optional(Field{name.old, old->is_null()});
  // A client may send back both as it has read them. If it has changed one, we cannot tell which.
  if (old != object.end() && *old != *current && !name.prefers_current)
    fail(Fault::bad_request, "The fields {0} and {1} are one field, and differ: send only {0}.",
         name.current, name.old);
  return Field{name.current, current->is_null()};
}

void Inputs::take(const Field& given, Limits limits, std::string& target) const {
  const nlohmann::json& value = body_->object.at(given.name);
  if (!value.is_string() && !value.is_null())
    fail(Fault::bad_request, "The field {} takes only text.", given.name);
  const std::u32string letters =
      value.is_null() ? U"" : letters_of(trim(value.get_ref<const std::string&>()));
  if (letters.empty() && limits.least)
    fail(Fault::bad_request, "The field {} is needed, and must not be empty.", given.name);
  if (limits.most && static_cast<double>(letters.size()) > *limits.most)
    fail(Fault::bad_request, "The field {} takes at most {} characters.", given.name, *limits.most);
  if (std::ranges::any_of(
          letters, [](char32_t c) { return c < ' ' && c != '\n' && c != '\r' && c != '\t'; }))
    fail(Fault::bad_request, "The field {} holds a control character.", given.name);
  target = text_of(letters);
}

void Inputs::take(const Field& given, Limits limits, std::int64_t& target) const {
  const nlohmann::json& value = body_->object.at(given.name);
  if (!value.is_number_integer() ||
      !is_within(static_cast<double>(value.get<std::int64_t>()), limits))
    fail(Fault::bad_request, "The field {} must be a whole number{}.", given.name,
         in_words(limits));
  target = value.get<std::int64_t>();
}

void Inputs::take(const Field& given, Limits limits, double& target) const {
  target = number_in(body_->object.at(given.name), given.name, limits, given.may_be_null);
}

void Inputs::take(const Field& given, Limits /*limits*/, bool& target) const {
  const nlohmann::json& value = body_->object.at(given.name);
  if (!value.is_boolean())
    fail(Fault::bad_request, "The field {} must be {}.", given.name,
         given.may_be_null ? "true, false or null" : "true or false");
  target = value.get<bool>();
}

void Inputs::take(const Field& given, Limits /*limits*/, PageBox& target) const {
  const nlohmann::json& box = body_->object.at(given.name);
  if (!box.is_object())
    fail(Fault::bad_request, "The field {} must have x, y, width and height, each from 0 to 1.",
         given.name);
  const std::string prefix = fmt::format("{}.", given.name);
  refuse_unknown_fields(box, Fields::schema_of<PageBox>(), prefix);
  const auto share = [&](const char* name) {
    return number_in(box.value(name, nlohmann::json()), prefix + name, zero_to_one);
  };
  target = {share("x"), share("y"), share("width"), share("height")};
}

void Inputs::take(const Field& given, Limits limits, std::vector<std::string>& target) const {
  const nlohmann::json& value = body_->object.at(given.name);
  if (!value.is_array() || !std::ranges::all_of(value, &nlohmann::json::is_string))
    fail(Fault::bad_request, "The field {} must be a list of ids, each as text.", given.name);
  if (value.empty() && limits.least)
    fail(Fault::bad_request, "The field {} must be a list of at least one id.", given.name);
  target = value.get<std::vector<std::string>>();
}

void Inputs::revision(std::uint64_t& target) {
  std::optional<std::int64_t> given;
  if (operation_ ? operation_->body.has_value() : body_ != nullptr)
    field("revision", given, "The revision that was read. If it has grown, the answer is 409", {1});
  if (operation_) {
    operation_->headers.push_back(
        {"If-Match", {"string"}, "The ETag that was read. If it has changed, the answer is 412"});
    return;
  }
  const std::string_view tag = trim(source_->if_match, " W/\"");
  if (!given && !tag.empty() && tag != "*") {
    given = parse_integer(tag).value_or(0);
    if (*given < 1) fail(Fault::bad_request, "If-Match must hold the record's ETag.");
  }
  target = given.value_or(0);
}

}  // namespace platen::server
