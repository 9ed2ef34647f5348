#pragma once

#include <map>

#include "iiif/reading/loose_json.hpp"
#include "iiif/reading/remote.hpp"

namespace platen::iiif {

/// Looks up the services of one IIIF document, which may define each service once and refer to it
/// elsewhere by its id.
class Services {
 public:
  /// The document must outlive this object.
  explicit Services(const loose::Json& document) { note(document, false); }

  /// The first Image API service of a resource.
  [[nodiscard]] std::optional<RemoteService> image_service_of(const loose::Json& resource) const;
  [[nodiscard]] Guards guards_of(const loose::Json& resource) const;

 private:
  void note(const loose::Json& value, bool is_service);
  [[nodiscard]] const loose::Json& definition_of(const loose::Json& service) const;
  void add_guards(const loose::Json& resource, int depth, Guards& guards) const;

  std::map<std::string, const loose::Json*> definitions_;
};

}  // namespace platen::iiif
