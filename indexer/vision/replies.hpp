#pragma once

#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "indexer/vision/endpoint.hpp"

// Reading the JSON that the vision services send, and their errors.
namespace platen::indexer {

/// The value is `is_discarded()` if the text is not JSON, or is nested so deeply that copying it
/// might overflow.
nlohmann::json parse_reply(std::string_view text);

// A reply may have any shape. What is not at the JSON pointer is null, or empty.
nlohmann::json value_at(const nlohmann::json& json, const std::string& pointer);
std::string text_at(const nlohmann::json& json, const std::string& pointer);

/// A service's own words, short and without the key.
std::string quotable(const Endpoint& endpoint, std::string words);

/// The cause that the body of an error gives; empty if it gives none.
std::string complaint_in(const nlohmann::json& body);

/// How long to wait. Gemini and Replicate state that in the body, instead of in Retry-After.
std::optional<Moment> wait_asked_in(const nlohmann::json& body);

/// "credit" or "quota for the day", if the error says that this is used up. Otherwise empty.
std::string_view used_up_quota(int status, const nlohmann::json& body);

}  // namespace platen::indexer
