#include "indexer/vision/endpoint.hpp"

#include <algorithm>
#include <cstdlib>

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

Endpoint as_set(std::string_view service, const Settings::Illustrations& settings) {
  const std::string name(service);
  if (service == "gemini")
    return {name, settings.gemini_url, settings.gemini_model, "GEMINI_API_KEY"};
  if (service == "mistral")
    return {name, settings.mistral_url, settings.mistral_model, "MISTRAL_API_KEY"};
  if (service == "grounding-dino")
    return {name, settings.grounding_dino_url, settings.grounding_dino_version,
            "REPLICATE_API_TOKEN"};
  fail(Fault::bad_request,
       "The field model must be builtin, gemini, mistral or grounding-dino, not \"{}\".",
       printable(service));
}

}  // namespace

std::string Endpoint::key() const {
  const char* value = std::getenv(key_variable.c_str());
  return std::string(trim(value ? value : ""));
}

Moment Endpoint::longest_page() const {
  constexpr Moment cold_start = 300 * one_second;  // Of a model that Replicate has to load.
  return most_waiting + std::max(timeout, cold_start) + timeout;
}

Endpoint endpoint_for(std::string_view service, const Settings::Illustrations& settings) {
  Endpoint endpoint = as_set(service, settings);
  // A server of one's own may need no key.
  if (endpoint.key().empty() && endpoint.url == as_set(service, {}).url) {
    fail(Fault::bad_request, "The model {} is not configured: start Platen with {} set.", service,
         endpoint.key_variable);
  }
  while (endpoint.url.ends_with('/')) endpoint.url.pop_back();
  endpoint.timeout = settings.timeout_seconds * one_second;
  return endpoint;
}

}  // namespace platen::indexer
