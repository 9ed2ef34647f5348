#include "indexer/worker/worker.hpp"

#include "support/concurrency/lane.hpp"

namespace platen::indexer {

std::string Worker::call(const WorkerRequest& request, Moment timeout) {
  last_announced_.clear();
  try {
    if (!process_) {
      process_ =
          std::make_unique<ChildProcess>(this_program, std::vector<std::string>{worker_command});
      send(store::encode(setup_));
    }
    send(store::encode(request));
    for (;;) {
      WorkerReply reply = receive(timeout);
      if (const auto* failure = std::get_if<WorkerReply::Failure>(&reply.content))
        throw Error(failure->fault, failure->cause);
      if (auto* output = std::get_if<WorkerReply::Output>(&reply.content))
        return std::move(output->bytes);
      last_announced_ = std::get<WorkerReply::Announcement>(reply.content).source;
    }
  } catch (...) {
    stop();  // Nobody knows what the task has done to its memory.
    throw;
  }
}

void Worker::send(const std::string& message) {
  // If it has died, receiving tells how.
  std::ignore = process_->channel().send_message(message);
}

WorkerReply Worker::receive(Moment timeout) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(timeout);
  const auto message = process_->channel().receive_message([&] {
    Lane::checkpoint();
    if (std::chrono::steady_clock::now() < deadline) return;
    fail(Fault::system, "it timed out after {} seconds (index.task_timeout_seconds)",
         timeout / one_second);
  });
  if (!message) fail(Fault::system, "its worker crashed ({})", process_->end());
  return store::decode<WorkerReply>(*message);
}

}  // namespace platen::indexer
