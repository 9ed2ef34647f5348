#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>

#include "iiif/image/request.hpp"
#include "server/http/message.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

/// An Image API request, whether it came under Platen's own URL or an old one.
struct ImageAddress {
  iiif::Version version;
  std::string path;         ///< From the identifier on, encoded.
  std::string service_url;  ///< Empty if it is the usual one.
  std::string mapped_id;    ///< What an old id stands for, if anything. It is tried first.
};

/// Recognises the image URLs of the server that Platen has replaced, so that they keep working.
class OldUrls {
 public:
  /// Throws Fault::bad_setting.
  explicit OldUrls(Settings::OldUrls settings);

  /// Platen's own addresses, which an old prefix such as /iiif must not hide.
  struct OwnPaths {
    std::string_view prefix;
    /// Whether a route has a path, which is given without the prefix.
    std::function<bool(std::string_view)> has_route;
  };

  /// Nothing unless the request starts with one of the old prefixes, and is none of Platen's own.
  [[nodiscard]] std::optional<ImageAddress> find(const Request& request, std::string_view base,
                                                 const OwnPaths& own) const;
  [[nodiscard]] bool are_set() const { return !prefixes_.empty(); }

 private:
  [[nodiscard]] std::string mapped(std::string id) const;

  Settings::OldUrls settings_;
  std::vector<std::pair<std::string, iiif::Version>> prefixes_;  ///< The longest first.
  std::unordered_map<std::string, std::string> table_;
};

}  // namespace platen::server
