#include "server/schema/schema.hpp"

namespace platen::server {

Schema Schema::array_of(Schema item) {
  return {.type = "array", .items = {std::move(item)}};
}

Schema Schema::or_null() const {
  Schema nullable = *this;
  nullable.is_nullable = true;
  return nullable;
}

bool Schema::operator==(const Schema&) const = default;

void add_property(std::vector<Property>& properties, FieldName name, Schema schema,
                  std::string_view description, bool is_required) {
  properties.push_back({name.current, schema, description, is_required});
  if (!name.old.empty())
    properties.push_back({name.old, std::move(schema), {}, false, name.current});
}

}  // namespace platen::server
