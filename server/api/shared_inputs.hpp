#pragma once

#include <cstdint>

#include "server/schema/inputs.hpp"
#include "services/listing.hpp"

// The inputs that routes of several subjects have.
namespace platen::server {

/// The parameter `limit`.
void add_limit(Inputs& in, std::int64_t& limit,
               std::string_view description = "The most that the reply lists; 100 unless given");

/// The parameters `limit` and `after`.
void describe(Inputs& in, services::ListRequest<>& part);
void describe(Inputs& in, services::ListRequest<std::int64_t>& part);

/// The address at which a list goes on, with those two parameters. Empty if there is no `after`.
std::string next_url(std::string_view list_url, std::int64_t limit,
                     const std::optional<std::string>& after);
std::string next_url(std::string_view list_url, std::int64_t limit,
                     std::optional<std::int64_t> after);

/// For an edit without a body, which can name a revision only in If-Match.
struct SeenRevision {
  std::uint64_t number = 0;  ///< 0 if it names none.
};

void describe(Inputs& in, SeenRevision& seen);

}  // namespace platen::server
