#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "server/api/json.hpp"

namespace platen::server {

/// A request's JSON object. Everything throws Fault::bad_request, naming the field, and gives
/// nothing for a field that is absent.
class Body {
 public:
  Body(const Request& request, std::initializer_list<std::string_view> known_fields);

  [[nodiscard]] const Json* find(std::string_view field) const;
  /// Null counts as empty.
  [[nodiscard]] std::optional<std::string> text(std::string_view field,
                                                std::size_t most_letters = 200) const;
  /// Not empty.
  [[nodiscard]] std::string required_text(std::string_view field,
                                          std::size_t most_letters = 200) const;
  [[nodiscard]] std::optional<std::vector<std::string>> ids(std::string_view field) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view field) const;
  /// From 1.
  [[nodiscard]] std::optional<std::int64_t> count(std::string_view field) const;
  /// From 0 to 1.
  [[nodiscard]] std::optional<double> share(std::string_view field) const;

 private:
  Json json_;
};

}  // namespace platen::server
