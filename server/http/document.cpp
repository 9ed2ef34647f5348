#include "server/http/document.hpp"

#include "server/http/caching.hpp"
#include "support/hash.hpp"
#include "support/io/spool.hpp"
#include "support/text/strings.hpp"
#include "support/zip/gzip.hpp"
#include "support/zip/gzip_stream.hpp"

namespace platen::server {
namespace {

bool accepts_gzip(const Request& request) {
  const std::string accepted = to_lower(request.header("Accept-Encoding"));
  for (const std::string_view entry : split(accepted, ',')) {
    const auto parts = split(entry, ';');
    if (trim(parts[0]) == "gzip") return parts.size() == 1 || !trim(parts[1], " q=0.").empty();
  }
  return false;
}

}  // namespace

Document::Document(std::string text)
    : tag_(sha256_hex(text).substr(0, 32)),
      packed_(std::make_shared<const Spool>(Spool::holding(gzipped(text)))),
      plain_(std::make_shared<const Spool>(Spool::holding(std::move(text)))) {}

Document::Document(Spool text, const std::filesystem::path& scratch_folder)
    : tag_(sha256_hex(text).substr(0, 32)) {
  Spool packed = Spool::in(scratch_folder);
  append_gzipped(text, packed);
  packed_ = std::make_shared<const Spool>(std::move(packed));
  plain_ = std::make_shared<const Spool>(std::move(text));
}

Response Document::respond(const Request& request, std::string_view media_type) const {
  const bool is_packed = accepts_gzip(request);
  const Validators validators{is_packed ? tag_ + "-gzip" : tag_};
  Response response{.status = validators.match(request) ? 304 : 200};
  if (response.status == 200) {
    response.body = is_packed ? packed_ : plain_;
    response.add("Content-Type", std::string(media_type));
    if (is_packed) response.add("Content-Encoding", "gzip");
  }
  validators.add_to(response);
  response.add("Cache-Control", "no-cache");
  response.add("Vary", "Accept, Accept-Encoding");
  return response;
}

}  // namespace platen::server
