#pragma once

#include <optional>

#include "iiif/presentation/addresses.hpp"
#include "server/http/document.hpp"
#include "server/presentation/holdings.hpp"
#include "support/concurrency/once_cache.hpp"

namespace platen::server {

/// All under /presentation. Thread-safe.
class PresentationRoutes {
 public:
  explicit PresentationRoutes(const Holdings& holdings);

  /// Nothing if there is no such route.
  std::optional<Response> respond(const Request& request, PathNames names, const std::string& base);

 private:
  using Pointer = std::shared_ptr<const Document>;

  Pointer collection(const Request& request, PathNames names, const iiif::Addresses& urls);
  Pointer of_book(std::string_view id, std::string_view part, const iiif::Addresses& urls);
  [[nodiscard]] Pointer of_page(const Request& request, PathNames names,
                                const iiif::Addresses& urls) const;
  [[nodiscard]] Pointer of_illustrations(const store::Page& page, const store::Side& side,
                                         PathNames names, const iiif::Addresses& urls) const;
  /// Kept until the tally with this id changes.
  Pointer cached(const std::string& url, std::string_view tally,
                 const std::function<std::string()>& write);

  const Holdings* holdings_;
  std::string library_name_;
  OnceCache<const Document> documents_;
};

/// JSON-LD with its profile, or plain JSON for a client that prefers that.
std::string presentation_media_type(const Request& request, const iiif::Addresses& urls);

}  // namespace platen::server
