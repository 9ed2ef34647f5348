#include "indexer/worker/serve_tasks.hpp"

#include <algorithm>
#include <csignal>

#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/log.hpp"
#include "support/process/allocator.hpp"
#include "support/process/child_process.hpp"
#include "support/process/memory_limit.hpp"
#include "support/process/priority.hpp"
#include "support/s3/objects.hpp"

namespace platen::indexer {
namespace {

void set_up_process(const WorkerSetup& setup) {
  const rlimit no_core_files{};
  limit_memory(0, static_cast<std::uint64_t>(setup.memory_mb) << 20);
  setrlimit(RLIMIT_CORE, &no_core_files);
  tune_allocator(32);
  if (setup.logs_json) log::use_json();
  s3::configure({.timeout_seconds = setup.s3_timeout_seconds,
                 .instance_metadata_url = setup.instance_metadata_url});
  s3::place_cache(store::StateFolder(setup.state).cache(), setup.cache_bytes);
}

std::string answer(const WorkerRequest& request, std::span<const Routine> routines,
                   WorkerTools& tools) {
  const auto routine = std::ranges::find(routines, request.routine, &Routine::name);
  if (routine == routines.end())
    fail(Fault::system, "the worker has no routine \"{}\"", request.routine);
  if (routine->is_background_work) become_background_work();
  return routine->run(request.input, tools);
}

}  // namespace

void serve_tasks(std::span<const Routine> routines) {
  using Failure = WorkerReply::Failure;
  prctl(PR_SET_NAME, "platen-worker");
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // Ctrl-C reaches every process. The indexer ends this one, and counts no failed attempt.
  for (const int signal : {SIGINT, SIGTERM}) std::ignore = std::signal(signal, SIG_IGN);

  const Channel channel{Descriptor(STDIN_FILENO)};
  const auto first = channel.receive_message();
  if (!first) return;
  const auto setup = store::decode<WorkerSetup>(*first);
  set_up_process(setup);
  const auto announce = [&](const std::string& source) {
    std::ignore =
        channel.send_message(store::encode(WorkerReply{WorkerReply::Announcement{source}}));
  };
  std::optional<WorkerTools> tools;
  while (const auto message = channel.receive_message()) {
    WorkerReply reply;
    try {
      if (!tools) tools.emplace(setup, announce);
      reply = {
          WorkerReply::Output{answer(store::decode<WorkerRequest>(*message), routines, *tools)}};
    } catch (const Error& error) {
      reply = {Failure{error.fault(), error.what()}};
    } catch (const std::bad_alloc&) {
      reply = {Failure{Fault::system,
                       fmt::format("it needs more than {} MB of memory (index.task_memory_mb)",
                                   setup.memory_mb)}};
    } catch (const std::exception& error) {
      reply = {Failure{Fault::system, error.what()}};
    }
    if (!channel.send_message(store::encode(reply))) return;
  }
}

}  // namespace platen::indexer
