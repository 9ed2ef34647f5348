#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/schema/operation.hpp"
#include "support/page_box.hpp"

// A struct can be read from a request once it has one function that lists where its members come
// from:
//
//   void describe(Inputs& in, NewNote& note) {
//     in.body("NewNote");
//     in.required_field("text", note.text, "What the note says", {1, 2000});
//   }
//
// `Inputs::read` runs that function to fill the struct, and `Inputs::declare` to learn the schema.
namespace platen::server {

/// The parts of a request that inputs come from.
struct InputSource {
  std::function<std::optional<std::string>(std::string_view name)> parameter;
  std::string_view if_match;
  std::string_view body;
};

/// The limits of a text that may be empty. In a body, null then counts as empty.
constexpr Limits up_to(double most_characters) {
  return {std::nullopt, most_characters};
}
constexpr Limits any_id{1, 200};
constexpr Limits zero_to_one{0, 1};

/// Takes the inputs that a `describe` function lists, and either reads or declares them. Reading
/// throws Fault::bad_request, naming the input as the client has spelt it. A target keeps its value
/// if the request does not give one.
class Inputs {
 public:
  template <class Value>
  static void declare(Operation& operation) {
    Inputs inputs(operation);
    Value unused{};
    describe(inputs, unused);
  }

  template <class Value>
  static Value read(const InputSource& source) {
    static const Operation declared = [] {
      Operation operation;
      declare<Value>(operation);
      return operation;
    }();
    Inputs inputs(source, declared);
    Value value{};
    describe(inputs, value);
    return value;
  }

  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;
  ~Inputs();

  // The query

  /// `Value` is std::string, std::int64_t, double or bool.
  template <class Value>
  void parameter(FieldName name, std::optional<Value>& target, std::string_view description,
                 Limits limits = {}) {
    if (operation_) {
      add_property(operation_->query, name, schema_for(Value{}, limits), description, false);
    } else if (const auto given = find_parameter(name)) {
      parse(*given, limits, target);
    }
  }
  template <class Value>
  void parameter(FieldName name, Value& target, std::string_view description, Limits limits = {}) {
    std::optional<Value> given;
    parameter(name, given, description, limits);
    if (given) target = std::move(*given);
  }
  template <class Value>
  void required_parameter(FieldName name, Value& target, std::string_view description,
                          Limits limits = {}) {
    if (operation_) {
      add_property(operation_->query, name, schema_for(Value{}, limits), description, true);
      return;
    }
    std::optional<Value> given;
    parameter(name, given, description, limits);
    if (!given) fail_as_missing("parameter", name);
    target = std::move(*given);
  }
  /// Gives the place of the word among `choices`.
  void choice(const char* name, std::optional<std::size_t>& target, std::string_view description,
              std::span<const std::string_view> choices);
  /// False for "false" and "0", and true for anything else.
  void toggle(const char* name, bool& target, std::string_view description);

  // The body

  /// Says that it is a JSON object, and names its type for generated clients. It comes before the
  /// fields. A field that is not listed is refused.
  void body(std::string_view type_name);

  /// `Value` is std::string, std::int64_t, double, bool, PageBox or a vector of ids; or a
  /// std::optional of one, if null has a meaning of its own.
  template <class Value>
  void field(FieldName name, std::optional<Value>& target, std::string_view description,
             Limits limits = {}) {
    if (operation_) {
      declare_field(name, schema_for(Value{}, limits), description, false);
    } else if (const auto given = find_field(name)) {
      take(*given, limits, target.emplace());
    }
  }
  template <class Value>
  void required_field(FieldName name, Value& target, std::string_view description,
                      Limits limits = {}) {
    if (operation_) {
      declare_field(name, schema_for(Value{}, limits), description, true);
    } else if (const auto given = find_field(name)) {
      take(*given, limits, target);
    } else {
      fail_as_missing("field", name);
    }
  }

  /// The revision that the author of an edit has seen: the body's `revision`, or else If-Match.
  void revision(std::uint64_t& target);

 private:
  struct Json;
  struct Parameter {
    std::string_view name;
    std::string text;
  };
  struct Field {
    std::string_view name;
    bool is_null = false;
    bool may_be_null = false;
  };

  explicit Inputs(Operation& operation);
  Inputs(const InputSource& source, const Operation& declared);

  static Schema schema_for(const std::string& kind, Limits limits);
  static Schema schema_for(std::int64_t kind, Limits limits);
  static Schema schema_for(double kind, Limits limits);
  static Schema schema_for(bool kind, Limits limits);
  static Schema schema_for(const PageBox& kind, Limits limits);
  static Schema schema_for(const std::vector<std::string>& kind, Limits limits);
  template <class Value>
  static Schema schema_for(const std::optional<Value>& /*kind*/, Limits limits) {
    return schema_for(Value{}, limits).or_null();
  }

  [[nodiscard]] std::optional<Parameter> find_parameter(FieldName name) const;
  static void parse(const Parameter& given, Limits limits, std::optional<std::string>& target);
  static void parse(const Parameter& given, Limits limits, std::optional<std::int64_t>& target);
  static void parse(const Parameter& given, Limits limits, std::optional<double>& target);
  static void parse(const Parameter& given, Limits limits, std::optional<bool>& target);

  void declare_field(FieldName name, Schema schema, std::string_view description, bool is_required);
  [[nodiscard]] std::optional<Field> find_field(FieldName name) const;
  void take(const Field& given, Limits limits, std::string& target) const;
  void take(const Field& given, Limits limits, std::int64_t& target) const;
  void take(const Field& given, Limits limits, double& target) const;
  void take(const Field& given, Limits limits, bool& target) const;
  void take(const Field& given, Limits limits, PageBox& target) const;
  void take(const Field& given, Limits limits, std::vector<std::string>& target) const;
  template <class Value>
  void take(const Field& given, Limits limits, std::optional<Value>& target) const {
    if (!given.is_null) take({.name = given.name, .may_be_null = true}, limits, target.emplace());
  }

  [[noreturn]] static void fail_as_missing(std::string_view kind, FieldName name);

  // Exactly one of these two is null.
  Operation* operation_ = nullptr;
  const InputSource* source_ = nullptr;
  std::unique_ptr<const Json> body_;
};

}  // namespace platen::server
