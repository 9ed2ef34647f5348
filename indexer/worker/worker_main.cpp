#include <csignal>

#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "indexer/worker/worker.hpp"
#include "store/encoding/encoding.hpp"
#include "support/log.hpp"
#include "support/process/allocator.hpp"
#include "support/process/memory_limit.hpp"
#include "support/process/priority.hpp"
#include "support/s3/objects.hpp"

namespace platen::indexer {
namespace {

void confine(const Setup& setup) {
  const rlimit no_core_files{};
  limit_memory(0, static_cast<std::uint64_t>(setup.memory_mb) << 20);
  setrlimit(RLIMIT_CORE, &no_core_files);
  tune_allocator(32);
}

class Workshop {
 public:
  Workshop(const Setup& setup, const Channel& channel)
      : channel_(&channel),
        state_(setup.state, setup.bucket),
        library_(store::Library::at(setup.library, {setup.follow_outside_links})),
        opener_(*library_, state_.scratch()),
        access_(*library_, unstated_thumbnail_size),
        sources_(*library_, opener_),
        tiles_(sources_, opener_, state_),
        text_(sources_, opener_, state_),
        detector_(sources_, opener_, state_) {}

  Report operator()(const ReadBookTask& task) {
    return {read_book(task, *library_, opener_, access_, [&](const std::string& source) {
      std::ignore = channel_->send_message(store::encode(Report{Announcement{source}}));
    })};
  }
  // Reading books stays merely nice, so that they are listed even on a machine that is never idle.
  Report operator()(const TilesTask& task) {
    become_background_work();
    return {tiles_.run(task)};
  }
  Report operator()(const TextTask& task) {
    become_background_work();
    return {text_.run(task)};
  }
  Report operator()(const DetectionTask& task) {
    become_background_work();
    return {detector_.run(task)};
  }

  Report operator()(const ImageTask& task) {
    become_background_work();
    return {run_task(task, sources_, opener_, state_)};
  }
  /// The tasks on whole books.
  Report operator()(const auto& task) {
    become_background_work();
    return {run_task(task, state_)};
  }

 private:
  const Channel* channel_;
  store::StateFolder state_;
  std::unique_ptr<store::Library> library_;
  store::PageOpener opener_;
  LiveAccess access_;
  SourceReader sources_;
  TileMaker tiles_;
  TextMaker text_;
  Detector detector_;
};

}  // namespace

void serve_orders() {
  prctl(PR_SET_NAME, "platen-worker");
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // Ctrl-C reaches every process. The indexer ends this one, and counts no failed attempt.
  for (const int signal : {SIGINT, SIGTERM}) std::ignore = std::signal(signal, SIG_IGN);

  const Channel channel{Descriptor(STDIN_FILENO)};
  const auto first = channel.receive_message();
  if (!first) return;
  const auto setup = store::decode<Setup>(*first);
  confine(setup);
  if (setup.logs_json) log::use_json();
  s3::configure({.timeout_seconds = setup.bucket_timeout_seconds,
                 .instance_metadata_url = setup.instance_metadata_url});
  s3::place_cache(store::StateFolder(setup.state).cache(), setup.cache_bytes);
  std::optional<Workshop> workshop;
  while (const auto message = channel.receive_message()) {
    Report report;
    try {
      if (!workshop) workshop.emplace(setup, channel);
      report = std::visit(*workshop, store::decode<Order>(*message).task);
    } catch (const Error& error) {
      report = {Failure{error.fault(), error.what()}};
    } catch (const std::bad_alloc&) {
      report = {Failure{Fault::system,
                        fmt::format("it needs more than {} MB of memory (index.task_memory_mb)",
                                    setup.memory_mb)}};
    } catch (const std::exception& error) {
      report = {Failure{Fault::system, error.what()}};
    }
    if (!channel.send_message(store::encode(report))) return;
  }
}

}  // namespace platen::indexer
