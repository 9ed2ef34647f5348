#include "support/process/server_limits.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <pthread.h>

#include "support/concurrency/lane.hpp"
#include "support/descriptors.hpp"
#include "support/log.hpp"
#include "support/process/descriptor_limit.hpp"
#include "support/process/memory_claim.hpp"
#include "support/process/memory_room.hpp"

namespace platen {
namespace {

/// Each stack counts in full against RLIMIT_AS and RLIMIT_DATA, and the usual size is 8 MB.
void use_small_stacks() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{2} << 20);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}

void fit_connections(Settings::Server& server) {
  const auto most = static_cast<std::int64_t>(most_descriptors(DescriptorShare::connections));
  if (server.max_connections <= most) return;
  server.max_connections = most;
  log::info(fmt::format("server.max_connections is lowered to {}, for a limit of {} open files",
                        most, descriptor_limit()));
}

/// The caches and the ordinary work get a third of the room at most. Threads and libraries have yet
/// to take their part, and large work needs the rest.
void fit_memory(Settings& settings) {
  auto& cache = settings.cache;
  auto& work_mb = settings.work.memory_mb;
  work_mb = work_memory_mb(settings.work);
  const auto total_mb = [&] { return cache.replies_mb + cache.blocks_mb + work_mb; };
  const MemoryRoom room = own_memory_room();
  const auto most_mb = static_cast<std::int64_t>(room.bytes >> 20) / 3;
  if (const std::int64_t wanted_mb = total_mb(); wanted_mb > most_mb) {
    for (std::int64_t* size_mb : {&cache.replies_mb, &cache.blocks_mb, &work_mb})
      *size_mb = *size_mb * most_mb / wanted_mb;
    work_mb = std::max<std::int64_t>(work_mb, 1);
    log::info(
        fmt::format("the server has {} MB within {}, so cache.replies_mb is lowered to {}, "
                    "cache.blocks_mb to {} and work.memory_mb to {}",
                    room.bytes >> 20, room.limit, cache.replies_mb, cache.blocks_mb, work_mb));
  }
  enforce_memory_claims(total_mb() << 20);
}

}  // namespace

std::int64_t work_memory_mb(const Settings::Work& work) {
  constexpr std::int64_t mb_a_thread = 96;
  const auto threads =
      work.threads > 0 ? work.threads : static_cast<std::int64_t>(available_cores());
  return work.memory_mb > 0 ? work.memory_mb : mb_a_thread * std::max<std::int64_t>(threads, 2);
}

void fit_server_to_limits(Settings& settings) {
  use_small_stacks();
  fit_connections(settings.server);
  fit_memory(settings);
}

}  // namespace platen
