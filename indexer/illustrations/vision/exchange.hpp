#pragma once

#include <string>

#include <nlohmann/json.hpp>

#include "indexer/illustrations/vision/endpoint.hpp"

namespace platen::indexer {

/// POSTs the body, or GETs if it is null. It waits and asks again as a rate limit demands. Throws
/// as `ask_model`.
nlohmann::json exchange(const Endpoint& endpoint, const std::string& path,
                        const nlohmann::json& body);

/// Discarded if the text is not JSON, or is nested so deeply that copying it might overflow.
nlohmann::json parse_reply(std::string_view text);

// A reply may have any shape. What is not at the JSON pointer is null, or empty.
nlohmann::json value_at(const nlohmann::json& json, const std::string& pointer);
std::string text_at(const nlohmann::json& json, const std::string& pointer);

/// A service's own words, short and without the key.
std::string quotable(const Endpoint& endpoint, std::string words);

}  // namespace platen::indexer
