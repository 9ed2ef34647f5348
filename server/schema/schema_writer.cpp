#include "server/schema/schema_writer.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/core.h>

namespace platen::server {
namespace {

Schema without_null(Schema schema) {
  schema.is_nullable = false;
  return schema;
}

}  // namespace

void SchemaWriter::write(std::string_view key, const Schema& schema) {
  remember(schema);
  json_->object(key, [&] { write_use(schema); });
}

void SchemaWriter::write_in_place(std::string_view key, const Schema& schema) {
  for (const Property& property : schema.properties) remember(property.schema);
  json_->object(key, [&] {
    json_->text("title", schema.name);
    write_definition(schema);
  });
}

void SchemaWriter::annotate(const Property& property) {
  if (property.replaced_by.empty()) {
    json_->text("description", property.description);
    return;
  }
  json_->text("description", fmt::format("The old spelling of {}", property.replaced_by));
  json_->boolean("deprecated", true);
}

void SchemaWriter::write_components(std::string_view key) {
  json_->object(key, [&] {
    for (const auto& entry : named_)
      json_->object(entry.first, [&] { write_definition(entry.second); });
  });
}

void SchemaWriter::remember(const Schema& schema) {
  if (!schema.name.empty()) {
    const Schema definition = without_null(schema);
    const auto [known, is_new] = named_.try_emplace(schema.name, definition);
    if (known->second != definition)
      throw std::logic_error(fmt::format("two schemas are called {}", schema.name));
    if (!is_new) return;
  }
  for (const Schema& item : schema.items) remember(item);
  for (const Schema& alternative : schema.alternatives) remember(alternative);
  for (const Property& property : schema.properties) remember(property.schema);
}

void SchemaWriter::write_use(const Schema& schema) {
  if (!schema.alternatives.empty() || (schema.is_nullable && !schema.name.empty())) {
    std::vector<Schema> alternatives = schema.alternatives;
    if (alternatives.empty()) alternatives.push_back(without_null(schema));
    if (schema.is_nullable) alternatives.push_back({"null"});
    json_->objects("anyOf", alternatives, [&](const Schema& each) { write_use(each); });
  } else if (!schema.name.empty()) {
    json_->text("$ref", fmt::format("#/components/schemas/{}", schema.name));
  } else {
    write_definition(schema);
  }
}

void SchemaWriter::write_definition(const Schema& schema) {
  schema.is_nullable ? json_->texts("type", {schema.type, "null"})
                     : json_->text("type", schema.type);
  if (!schema.format.empty()) json_->text("format", schema.format);
  if (!schema.choices.empty()) {
    json_->array("enum", [&] {
      for (const std::string_view word : schema.choices) json_->text("", word);
      if (schema.is_nullable) json_->null("");
    });
  }
  write_limits(schema);
  for (const Schema& item : schema.items) json_->object("items", [&] { write_use(item); });
  if (!schema.properties.empty()) write_properties(schema.properties);
  if (schema.has_other_properties)
    json_->boolean("additionalProperties", *schema.has_other_properties);
}

void SchemaWriter::write_limits(const Schema& schema) {
  std::string_view ending = "imum";
  if (schema.type == "string") ending = "Length";
  if (schema.type == "array") ending = "Items";
  for (const auto& [side, limit] :
       {std::pair("min", schema.limits.least), std::pair("max", schema.limits.most)}) {
    if (!limit) continue;
    const std::string keyword = fmt::format("{}{}", side, ending);
    schema.type == "number" ? json_->fraction(keyword, *limit)
                            : json_->number(keyword, std::llround(*limit));
  }
}

void SchemaWriter::write_properties(std::span<const Property> properties) {
  json_->object("properties", [&] {
    for (const Property& property : properties) {
      json_->object(property.name, [&] {
        write_use(property.schema);
        annotate(property);
      });
    }
  });
  if (std::ranges::none_of(properties, &Property::is_required)) return;
  json_->array("required", [&] {
    for (const Property& property : properties) {
      if (property.is_required) json_->text("", property.name);
    }
  });
}

}  // namespace platen::server
