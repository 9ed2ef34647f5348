#include "server/web/web_files.hpp"

#include "support/error.hpp"
#include "support/io/file.hpp"

namespace platen::server {
namespace {

constexpr std::size_t cached_bytes = 16 << 20;

std::string_view media_type_of(const std::filesystem::path& file) {
  const std::string extension = file.extension();
  if (extension == ".html") return "text/html; charset=utf-8";
  if (extension == ".css") return "text/css; charset=utf-8";
  if (extension == ".js") return "text/javascript; charset=utf-8";
  if (extension == ".png") return "image/png";
  if (extension == ".svg") return "image/svg+xml";
  if (extension == ".txt") return "text/plain; charset=utf-8";
  return "application/octet-stream";
}

}  // namespace

WebFiles::WebFiles(std::filesystem::path folder)
    : folder_(std::move(folder)), files_(cached_bytes) {
  if (!std::filesystem::exists(folder_ / "index.html")) {
    fail(Fault::system, "the web pages are missing from {}; scripts/run builds them",
         folder_.string());
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder_)) {
    if (entry.is_regular_file()) names_.insert(entry.path().lexically_relative(folder_));
  }
}

std::optional<Response> WebFiles::respond(const Request& request, std::string_view name) {
  if (!names_.contains(name)) return std::nullopt;
  const auto file = files_.get(std::string(name), [&] {
    const auto read = std::make_shared<const Document>(read_file(folder_ / name));
    return OnceCache<const Document>::Made{read, read->bytes()};
  });
  return file->respond(request, media_type_of(name));
}

std::string WebFiles::fill(std::string_view name, const TemplateValues& values) const {
  return fill_template(read_file(folder_ / name), values);
}

}  // namespace platen::server
