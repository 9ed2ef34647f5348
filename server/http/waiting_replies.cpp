#include "server/http/waiting_replies.hpp"

#include "support/error.hpp"
#include "support/io/spool.hpp"

namespace platen::server {
namespace {

constexpr std::int64_t seconds_to_wait = 10;

}  // namespace

std::shared_ptr<void> WaitingReplies::admit(const Exchange& exchange, const Response& response) {
  const auto spool =
      response.spool ? response.spool : std::dynamic_pointer_cast<const Spool>(response.body);
  if (!spool || spool->in_memory()) return nullptr;
  const std::string client = exchange.client();
  {
    const std::scoped_lock lock(mutex_);
    if (!files_.contains(spool.get())) require_room(client, spool->size());
    ++files_.try_emplace(spool.get(), File{client}).first->second.replies;
  }
  return {nullptr, [this, spool](void*) { release(*spool); }};
}

void WaitingReplies::require_room(const std::string& client, std::uint64_t bytes) const {
  std::uint64_t total = 0;
  std::uint64_t own = 0;
  for (const auto& [spool, file] : files_) {
    total += spool->size();
    if (file.client == client) own += spool->size();
  }
  if (own > 0 && own + bytes > capacity_ / 2) {
    throw Error(Fault::too_many, "Your address has too many large downloads under way.",
                seconds_to_wait);
  }
  if (total > 0 && total + bytes > capacity_) {
    throw Error(Fault::busy, "The server is busy: too many large downloads are under way.",
                seconds_to_wait);
  }
}

void WaitingReplies::release(const Spool& spool) {
  const std::scoped_lock lock(mutex_);
  if (--files_.at(&spool).replies == 0) files_.erase(&spool);
}

}  // namespace platen::server
