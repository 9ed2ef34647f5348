#pragma once

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>

namespace platen::iiif {

/// Writes JSON as it goes. Building a tree first would take most of the time that a long manifest
/// may take. In an array, and at the top, the key is left empty. Bytes that are not UTF-8 become
/// replacement characters.
class JsonWriter {
 public:
  void text(std::string_view key, std::string_view value) {
    start(key);
    quote(value);
  }
  void number(std::string_view key, std::integral auto value) {
    start(key);
    out_ += std::to_string(value);
  }
  /// Always with a point or an exponent, so that no reader takes it for an integer.
  void fraction(std::string_view key, double value);
  void boolean(std::string_view key, bool value) {
    start(key);
    out_ += value ? "true" : "false";
  }
  void null(std::string_view key) {
    start(key);
    out_ += "null";
  }
  void texts(std::string_view key, std::initializer_list<std::string_view> values) {
    array(key, [&] {
      for (const std::string_view value : values) text("", value);
    });
  }
  void object(std::string_view key, const std::invocable auto& fill) { nest(key, '{', fill, '}'); }
  void array(std::string_view key, const std::invocable auto& fill) { nest(key, '[', fill, ']'); }
  /// An array of one object.
  void single(std::string_view key, const std::invocable auto& fill) {
    array(key, [&] { object("", fill); });
  }
  /// An array with an object for each item.
  void objects(std::string_view key, const auto& items, const auto& fill) {
    array(key, [&] {
      for (const auto& item : items) object("", [&] { fill(item); });
    });
  }

  std::string take() { return std::move(out_); }

 private:
  void nest(std::string_view key, char opening, const auto& fill, char closing) {
    start(key);
    out_ += opening;
    fill();
    out_ += closing;
  }
  void start(std::string_view key);
  void quote(std::string_view value);

  std::string out_;
};

}  // namespace platen::iiif
