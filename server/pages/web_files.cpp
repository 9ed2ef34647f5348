#include "server/pages/web_files.hpp"

#include "server/http/caching.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/file.hpp"

namespace platen::server {
namespace {

std::string_view media_type_of(const std::filesystem::path& file) {
  const std::string extension = file.extension();
  if (extension == ".html") return "text/html; charset=utf-8";
  if (extension == ".css") return "text/css; charset=utf-8";
  if (extension == ".js") return "text/javascript; charset=utf-8";
  if (extension == ".svg") return "image/svg+xml";
  if (extension == ".txt") return "text/plain; charset=utf-8";
  return "application/octet-stream";
}

}  // namespace

WebFiles::WebFiles(const std::filesystem::path& folder) {
  if (!std::filesystem::exists(folder / "index.html")) {
    fail(Fault::system, "the web pages are missing from {}; scripts/run builds them",
         folder.string());
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file()) continue;
    std::string bytes = read_file(entry.path());
    std::string tag = sha256_hex(bytes).substr(0, 32);
    files_[entry.path().lexically_relative(folder)] = {
        Response::of(200, media_type_of(entry.path()), std::move(bytes)), std::move(tag)};
  }
}

std::optional<Response> WebFiles::respond(const Request& request, std::string_view name) const {
  const auto found = files_.find(name);
  if (found == files_.end()) return std::nullopt;
  const Validators validators{found->second.tag};
  Response response = validators.match(request) ? Response{.status = 304} : found->second.response;
  validators.add_to(response);
  response.add("Cache-Control", "no-cache");
  return response;
}

}  // namespace platen::server
