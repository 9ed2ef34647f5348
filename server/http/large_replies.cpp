#include "server/http/large_replies.hpp"

#include "support/io/spool.hpp"

namespace platen::server {

void move_to_scratch_if_large(Response& response, const std::filesystem::path& scratch_folder) {
  if (response.body.use_count() != 1) return;
  const auto bytes = response.body->in_memory();
  if (!bytes || bytes->size() <= Spool::memory_limit) return;
  auto spool = std::make_shared<Spool>(Spool::in(scratch_folder));
  spool->append(*bytes);
  response.body = std::move(spool);
}

}  // namespace platen::server
