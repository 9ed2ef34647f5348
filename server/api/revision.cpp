#include "server/api/revision.hpp"

#include "server/http/errors.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

std::uint64_t revision_seen(const Request& request, const Body* body) {
  if (const auto given = body ? body->count("revision") : std::nullopt) return *given;
  const std::string_view tag = trim(request.header("If-Match"), " W/\"");
  if (tag.empty() || tag == "*") return 0;
  const std::int64_t revision = parse_integer(tag).value_or(0);
  if (revision < 1) fail(Fault::bad_request, "If-Match must hold the record's ETag.");
  return revision;
}

Response revised_response(Json record, std::uint64_t revision, int status) {
  record["revision"] = revision;
  Response response = json_response(record, status);
  response.add("ETag", fmt::format("\"{}\"", revision));
  return response;
}

Response edit_error_response(const Request& request, const std::exception_ptr& failure) {
  Response response = json_error_response(failure);
  if (response.status == 412 && request.header("If-Match").empty()) response.status = 409;
  return response;
}

}  // namespace platen::server
