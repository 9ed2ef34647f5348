#pragma once

#include <nlohmann/json.hpp>

namespace platen {

/// The value as JSON, or null if it is an empty text or 0.
template <class Value>
nlohmann::ordered_json or_null(const Value& value) {
  return value == Value{} ? nlohmann::ordered_json() : nlohmann::ordered_json(value);
}

}  // namespace platen
