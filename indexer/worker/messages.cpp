#include "indexer/worker/messages.hpp"

#include "indexer/context.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"

namespace platen::indexer {

PLATEN_FIELDS(WorkerSetup, library, follow_outside_links, state, packs, memory_mb, logs_json,
              cache_bytes, s3_timeout_seconds, instance_metadata_url)
PLATEN_FIELDS(WorkerRequest, routine, input)
PLATEN_FIELDS(WorkerReply::Announcement, source)
PLATEN_FIELDS(WorkerReply::Failure, fault, cause)
PLATEN_FIELDS(WorkerReply::Output, bytes)
PLATEN_FIELDS(WorkerReply, content)

WorkerSetup WorkerSetup::of(const Settings& settings, std::string library,
                            const store::StateFolder& state) {
  const auto processes =
      static_cast<std::int64_t>(workers_for(settings)) + 1;  // With the scanner's.
  return {.library = std::move(library),
          .follow_outside_links = settings.library.follow_outside_links,
          .state = state.root(),
          .packs = state.bucket(),
          .memory_mb = settings.index.task_memory_mb,
          .logs_json = settings.log.format == "json",
          .cache_bytes = cache_bytes_of_workers(settings) / processes,
          .s3_timeout_seconds = settings.s3.timeout_seconds,
          .instance_metadata_url = settings.s3.instance_metadata_url};
}

}  // namespace platen::indexer

namespace platen::store {

PLATEN_ENCODED(indexer::WorkerSetup);
PLATEN_ENCODED(indexer::WorkerRequest);
PLATEN_ENCODED(indexer::WorkerReply);

}  // namespace platen::store
