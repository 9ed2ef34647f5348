#pragma once

#include <map>
#include <span>
#include <string_view>

#include "iiif/json_writer.hpp"
#include "server/schema/schema.hpp"

namespace platen::server {

/// Writes schemas into an OpenAPI 3.1 document. One that has a name becomes a reference, and is
/// kept for `write_components`. Throws std::logic_error if two different ones have the same name.
class SchemaWriter {
 public:
  explicit SchemaWriter(iiif::JsonWriter& json) : json_(&json) {}

  void write(std::string_view key, const Schema& schema);
  /// Writes it out even if it has a name, which becomes its title.
  void write_in_place(std::string_view key, const Schema& schema);
  /// The description of a field, parameter or header, and whether it is deprecated.
  void annotate(const Property& property);
  /// Every named schema so far, as the value of components.schemas.
  void write_components(std::string_view key);

 private:
  void remember(const Schema& schema);
  // These write the keywords of an object that is open.
  void write_use(const Schema& schema);
  void write_definition(const Schema& schema);
  void write_limits(const Schema& schema);
  void write_properties(std::span<const Property> properties);

  iiif::JsonWriter* json_;
  std::map<std::string_view, Schema> named_;
};

}  // namespace platen::server
