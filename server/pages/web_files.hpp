#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "server/http/message.hpp"

namespace platen::server {

/// The pages for people, read into memory at the start, so that no request names a file.
class WebFiles {
 public:
  /// Throws Fault::system if the folder has no index.html.
  explicit WebFiles(const std::filesystem::path& folder);

  /// `name` is relative to the folder.
  [[nodiscard]] std::optional<Response> respond(const Request& request,
                                                std::string_view name) const;

 private:
  struct File {
    Response response;
    std::string tag;
  };
  std::map<std::string, File, std::less<>> files_;
};

}  // namespace platen::server
