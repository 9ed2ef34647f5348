#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "server/http/document.hpp"
#include "support/concurrency/once_cache.hpp"

namespace platen::server {

/// The pages for people and their viewers. Only files that were there at the start are sent.
class WebFiles {
 public:
  /// Throws Fault::system.
  explicit WebFiles(std::filesystem::path folder);

  /// `name` is relative to the folder. Nothing if there is no such file. May wait for the disk.
  std::optional<Response> respond(const Request& request, std::string_view name);

  /// A file with each {{key}} replaced by its value, escaped for HTML. A key that ends in ".json"
  /// stands in a script element, and its value is JSON.
  [[nodiscard]] std::string fill(std::string_view name,
                                 const std::map<std::string_view, std::string>& values) const;

 private:
  std::filesystem::path folder_;
  std::set<std::string, std::less<>> names_;
  OnceCache<const Document> files_;
};

}  // namespace platen::server
