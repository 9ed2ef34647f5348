#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "support/settings/settings.hpp"
#include "support/time.hpp"

namespace platen::indexer {

/// The most that one request waits for a busy service, in all.
constexpr Moment most_waiting = 150 * one_second;

/// A vision model over HTTP. Its key stays in the environment, so that it reaches no record.
struct Endpoint {
  std::string service;  ///< "gemini", "mistral" or "grounding-dino".
  std::string url;
  std::string model;
  std::string key_variable;
  Moment timeout = Settings::Illustrations().timeout_seconds * one_second;  ///< For one reply.

  [[nodiscard]] std::string key() const;
  /// All the requests for one page, and the waits between them, end within this time.
  [[nodiscard]] Moment longest_page() const;
};

/// A failure that lasts, such as a wrong key or a quota that is used up.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws Fault::bad_request if there is no such service, or it is not configured.
Endpoint endpoint_for(std::string_view service, const Settings::Illustrations& settings);

}  // namespace platen::indexer
