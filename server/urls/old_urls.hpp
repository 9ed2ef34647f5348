#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "iiif/image/request.hpp"
#include "server/http/message.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

/// An Image API request, wherever it has come in.
struct ImageAddress {
  iiif::Version version;
  std::string path;         ///< From the identifier on, encoded.
  std::string service_url;  ///< If it is not the usual one.
  std::string mapped_id;    ///< Is tried before the path's own, unless it is empty.
};

/// The image URLs of the server that Platen has replaced.
class OldUrls {
 public:
  /// Throws Fault::bad_setting.
  explicit OldUrls(Settings::OldUrls settings);

  /// Nothing unless it starts with one of their prefixes.
  [[nodiscard]] std::optional<ImageAddress> find(const Request& request,
                                                 std::string_view base) const;
  [[nodiscard]] bool are_set() const { return !prefixes_.empty(); }

 private:
  [[nodiscard]] std::string mapped(std::string id) const;

  Settings::OldUrls settings_;
  std::vector<std::pair<std::string, iiif::Version>> prefixes_;  ///< The longest first.
  std::unordered_map<std::string, std::string> table_;
};

}  // namespace platen::server
