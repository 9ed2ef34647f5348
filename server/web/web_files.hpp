#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>

#include "server/http/document.hpp"
#include "support/concurrency/once_cache.hpp"
#include "support/text/mustache.hpp"

namespace platen::server {

/// The files of web/: the pages for people, their scripts, styles and templates, and the viewers.
/// Only files that were there when the server started are sent. Thread-safe.
class WebFiles {
 public:
  /// Throws Fault::system.
  explicit WebFiles(std::filesystem::path folder);

  /// `name` is relative to the folder. Nothing if there is no such file. May wait for the disk.
  std::optional<Response> respond(const Request& request, std::string_view name);

  /// A file that is a Mustache template, as `fill_template` fills it.
  [[nodiscard]] std::string fill(std::string_view name, const TemplateValues& values) const;

 private:
  std::filesystem::path folder_;
  std::set<std::string, std::less<>> names_;
  OnceCache<const Document> files_;
};

}  // namespace platen::server
