#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace platen::server {

struct Property;

/// The bounds of a number, of a text's length in characters, or of a list's length.
struct Limits {
  std::optional<double> least;
  std::optional<double> most;

  bool operator==(const Limits&) const = default;
};

/// The part of JSON Schema that the API needs. All its texts are literals.
struct Schema {
  std::string_view type;  ///< As JSON Schema names it. Empty if there are `alternatives`.
  std::string_view name;  ///< If not empty, a generated client has a class of this name.
  std::string_view format;
  bool is_nullable = false;
  Limits limits;
  std::vector<std::string_view> choices;
  std::vector<Schema> items;  ///< Exactly one, for an array.
  std::vector<Schema> alternatives;
  std::vector<Property> properties;
  /// True if an object has more than `properties` today, and false if more are refused. Our own
  /// replies say neither, since a later release may add fields.
  std::optional<bool> has_other_properties;

  static Schema array_of(Schema item);
  [[nodiscard]] Schema or_null() const;

  bool operator==(const Schema&) const;
};

/// A field of an object, or a parameter of a request.
struct Property {
  std::string_view name;
  Schema schema;
  std::string_view description;
  bool is_required = false;
  std::string_view replaced_by;  ///< For a deprecated spelling: the current one.

  bool operator==(const Property&) const = default;
};

/// A field's name in camelCase, and the spelling that an earlier release had, if that differs.
struct FieldName {
  FieldName(const char* name) : current(name) {}  // NOLINT(*-explicit-constructor)
  FieldName(std::string_view name, std::string_view old_name, bool is_preferred = false)
      : current(name), old(old_name), prefers_current(is_preferred) {}

  std::string_view current;
  std::string_view old;
  /// Whether a request may give both with different values, as the first release allowed for a few.
  bool prefers_current = false;
};

/// Adds a property, and after it its old spelling as a deprecated one.
void add_property(std::vector<Property>& properties, FieldName name, Schema schema,
                  std::string_view description, bool is_required);

}  // namespace platen::server
