#include "server/api/shared_inputs.hpp"

#include <fmt/core.h>

#include "support/text/percent.hpp"

namespace platen::server {
namespace {

constexpr std::string_view about_after = "Where to go on, as the address in `next` has it";

}  // namespace

void add_limit(Inputs& in, std::int64_t& limit, std::string_view description) {
  in.parameter("limit", limit, description, {1, 1000});
}

void describe(Inputs& in, services::ListRequest<>& part) {
  add_limit(in, part.limit);
  in.parameter("after", part.after, about_after);
}

void describe(Inputs& in, services::ListRequest<std::int64_t>& part) {
  add_limit(in, part.limit);
  in.parameter("after", part.after, about_after, {0});
}

std::string next_url(std::string_view list_url, std::int64_t limit,
                     const std::optional<std::string>& after) {
  return after ? fmt::format("{}?limit={}&after={}", list_url, limit, percent_encode(*after)) : "";
}

std::string next_url(std::string_view list_url, std::int64_t limit,
                     std::optional<std::int64_t> after) {
  return after ? next_url(list_url, limit, std::to_string(*after)) : "";
}

void describe(Inputs& in, SeenRevision& seen) {
  in.revision(seen.number);
}

}  // namespace platen::server
