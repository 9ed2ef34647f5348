#pragma once

#include <filesystem>
#include <string>

#include <sys/types.h>

#include "support/io/file.hpp"

namespace platen {

/// One end of a stream socket to another process. Both calls are false if the other end is gone.
/// While they wait they pass Lane::checkpoint, and so may throw.
class Channel {
 public:
  explicit Channel(Descriptor socket) : socket_(std::move(socket)) {}

  [[nodiscard]] bool send(const void* bytes, std::size_t count) const;
  [[nodiscard]] bool receive(void* out, std::size_t count) const;

 private:
  Descriptor socket_;
};

/// A helper program whose standard input is a Channel. It has the priority of the thread that
/// starts it, and is killed with this object.
class ChildProcess {
 public:
  /// Throws Fault::system.
  explicit ChildProcess(const std::filesystem::path& program);
  ~ChildProcess() { end(); }
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  [[nodiscard]] const Channel& channel() const { return channel_; }

  /// Kills it if it still runs, and says how it ended.
  std::string end();

 private:
  pid_t pid_ = 0;
  Channel channel_;
};

/// Where the running program lies, and with it the files that were built with it.
const std::filesystem::path& program_folder();

}  // namespace platen
