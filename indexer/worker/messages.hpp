#pragma once

#include <string>
#include <variant>

#include "store/state_folder.hpp"
#include "support/error.hpp"
#include "support/settings/settings.hpp"

// What passes between a Worker and its process, through store::encode. Both ends are the same
// executable, so these messages are never stored and need no version.
namespace platen::indexer {

/// The first message to a worker process: what it is to open, and its limits.
struct WorkerSetup {
  std::string library;
  bool follow_outside_links = false;
  std::string state;
  std::string packs;  ///< Where they lie, if that is not in the state folder.
  std::int64_t memory_mb = 0;
  bool logs_json = false;
  std::int64_t cache_bytes = 0;
  std::int64_t s3_timeout_seconds = 0;
  std::string instance_metadata_url;

  static WorkerSetup of(const Settings& settings, std::string library,
                        const store::StateFolder& state);
  bool operator==(const WorkerSetup&) const = default;
};

/// Each later message: a call of the Routine with this name.
struct WorkerRequest {
  std::string routine;
  std::string input;
};

/// A request is answered by any number of announcements, and then by a failure or an output.
struct WorkerReply {
  /// What the worker is about to read, and so what is to blame if it dies.
  struct Announcement {
    std::string source;
  };
  struct Failure {
    Fault fault = Fault::system;
    std::string cause;
  };
  struct Output {
    std::string bytes;
  };

  std::variant<Announcement, Failure, Output> content;
};

}  // namespace platen::indexer
