#pragma once

#include <string>
#include <string_view>

#include "support/settings/settings.hpp"

namespace platen::indexer {

/// A vision model over HTTP. Its key stays in the environment, so that it reaches no record.
struct Endpoint {
  std::string service;  ///< "gemini", "mistral" or "grounding-dino".
  std::string url;
  std::string model;
  std::string key_variable;

  [[nodiscard]] std::string key() const;
};

/// Throws Fault::bad_request if there is no such service, or it is not configured.
Endpoint endpoint_for(std::string_view service, const Settings::Illustrations& settings);

}  // namespace platen::indexer
