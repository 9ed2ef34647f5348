#pragma once

#include <nlohmann/json.hpp>

namespace platen {

/// Null for an empty text, or for 0.
template <class Value>
nlohmann::ordered_json or_null(const Value& value) {
  return value == Value{} ? nlohmann::ordered_json() : nlohmann::ordered_json(value);
}

}  // namespace platen
