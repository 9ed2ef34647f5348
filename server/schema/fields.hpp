#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "iiif/json_writer.hpp"
#include "iiif/presentation/addresses.hpp"
#include "server/schema/schema.hpp"
#include "support/time.hpp"

// A type can be sent as JSON once it has one function that lists its fields:
//
//   void describe(Fields& out, const Note& note) {
//     out.name("Note");
//     out.add("text", note.text, "What the note says");
//   }
//
// `to_json` runs that function on a value, and `schema_of` runs it on a default-constructed one. So
// it must list the same fields for every value, and must not fail on an empty one.
namespace platen::server {

/// Sent as "2026-01-31T09:30:00Z".
struct Time {
  Moment moment = 0;
};

/// One of a fixed list of words, which the schema names.
template <const auto& Choices>
struct Word {
  std::string_view text;
};

/// Null for an empty text, or for 0.
template <class Value>
std::optional<Value> unless_empty(Value value) {
  return value == Value{} ? std::nullopt : std::optional(std::move(value));
}

inline std::optional<Time> time_or_null(Moment moment) {
  return moment == 0 ? std::nullopt : std::optional(Time{moment});
}

/// Takes the fields that a `describe` function lists, and either writes their values or collects
/// their schemas.
class Fields {
 public:
  /// What the addresses in a reply start with.
  [[nodiscard]] const iiif::Addresses& urls() const { return *urls_; }

  /// Names the type for generated clients. The first name counts, so that one `describe` can start
  /// with another's fields.
  void name(std::string_view type_name) {
    if (schema_ && schema_->name.empty()) schema_->name = type_name;
  }

  /// A field that is always there. An empty std::optional is null.
  template <class Value>
  void add(FieldName field, const Value& value, std::string_view description) {
    if (schema_) {
      add_property(schema_->properties, field, schema_of<Value>(), description, true);
      return;
    }
    write(field.current, value);
    if (!field.old.empty()) write(field.old, value);
  }

  /// A field that is left out if it has no value.
  template <class Value>
  void add_if_set(FieldName field, const std::optional<Value>& value,
                  std::string_view description) {
    if (schema_) {
      add_property(schema_->properties, field, schema_of<Value>(), description, false);
    } else if (value) {
      add(field, *value, description);
    }
  }

  /// The field `revision`. That of the outermost object is also the reply's ETag.
  void add_revision(std::uint64_t revision) {
    add("revision", revision, "Send it with an edit, so as not to overwrite a later one");
    revision_ = revision;
  }

  template <class Value>
  static Schema schema_of() {
    return schema_for(static_cast<const Value*>(nullptr));
  }

  struct Written {
    std::string json;
    std::optional<std::uint64_t> revision;
  };

  template <class Value>
  static Written to_json(const Value& value, const iiif::Addresses& urls = {}) {
    iiif::JsonWriter json;
    Fields fields(urls, &json, nullptr);
    json.object("", [&] { describe(fields, value); });
    return {json.take(), fields.revision_};
  }

 private:
  Fields(const iiif::Addresses& urls, iiif::JsonWriter* json, Schema* schema)
      : urls_(&urls), json_(json), schema_(schema) {}

  // Each kind of value has a `write` and a `schema_for`.

  template <class Value>
  void write(std::string_view key, const Value& value) {
    if constexpr (std::same_as<Value, bool>) {
      json_->boolean(key, value);
    } else if constexpr (std::integral<Value>) {
      json_->number(key, value);
    } else if constexpr (std::floating_point<Value>) {
      json_->fraction(key, value);
    } else if constexpr (std::convertible_to<Value, std::string_view>) {
      json_->text(key, value);
    } else {
      Fields inner(*urls_, json_, nullptr);
      json_->object(key, [&] { describe(inner, value); });
    }
  }
  template <class Value>
  static Schema schema_for(const Value* /*kind*/) {
    if constexpr (std::same_as<Value, bool>) {
      return {"boolean"};
    } else if constexpr (std::integral<Value>) {
      return {"integer"};
    } else if constexpr (std::floating_point<Value>) {
      return {"number"};
    } else if constexpr (std::convertible_to<Value, std::string_view>) {
      return {"string"};
    } else {
      const iiif::Addresses no_urls;
      Schema schema{"object"};
      Fields inner(no_urls, nullptr, &schema);
      describe(inner, Value{});
      return schema;
    }
  }

  void write(std::string_view key, const Time& time) { json_->text(key, iso_time(time.moment)); }
  static Schema schema_for(const Time* /*kind*/) {
    return {.type = "string", .format = "date-time"};
  }

  // NOLINTBEGIN(readability-redundant-parentheses): they are only in the instantiations.
  template <const auto& Choices>
  void write(std::string_view key, const Word<Choices>& word) {
    json_->text(key, word.text);
  }
  template <const auto& Choices>
  static Schema schema_for(const Word<Choices>* /*kind*/) {
    return {.type = "string", .choices = {Choices.begin(), Choices.end()}};
  }
  // NOLINTEND(readability-redundant-parentheses)

  template <class Value>
  void write(std::string_view key, const std::optional<Value>& value) {
    value ? write(key, *value) : json_->null(key);
  }
  template <class Value>
  static Schema schema_for(const std::optional<Value>* /*kind*/) {
    return schema_of<Value>().or_null();
  }

  template <class Value>
  void write(std::string_view key, const std::vector<Value>& values) {
    json_->array(key, [&] {
      for (const Value& value : values) write("", value);
    });
  }
  template <class Value>
  static Schema schema_for(const std::vector<Value>* /*kind*/) {
    return Schema::array_of(schema_of<Value>());
  }

  template <class... Values>
  void write(std::string_view key, const std::variant<Values...>& value) {
    std::visit([&](const auto& held) { write(key, held); }, value);
  }
  template <class... Values>
  static Schema schema_for(const std::variant<Values...>* /*kind*/) {
    return {.alternatives = {schema_of<Values>()...}};
  }

  const iiif::Addresses* urls_;
  // Exactly one of these two is null.
  iiif::JsonWriter* json_;
  Schema* schema_;
  std::optional<std::uint64_t> revision_;
};

}  // namespace platen::server
