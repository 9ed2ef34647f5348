#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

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

  /// A message is a length and that many bytes.
  [[nodiscard]] bool send_message(std::string_view message) const;
  /// Calls `while_waiting`, which may throw, a few times a second until the message begins.
  [[nodiscard]] std::optional<std::string> receive_message(
      const std::function<void()>& while_waiting = {}) const;

 private:
  Descriptor socket_;
};

/// A running program, which is killed with this object. It has the priority of the thread that
/// starts it.
class Process {
 public:
  /// Descriptors of ours, for its standard input, output and error.
  struct Streams {
    int input;
    int output;
    int error;
  };

  /// A program without a slash is looked for in PATH. Throws Fault::system.
  Process(const std::string& program, std::vector<std::string> arguments, Streams streams);
  ~Process() { end(); }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  [[nodiscard]] pid_t id() const { return pid_; }

  /// `wait` then returns at once.
  [[nodiscard]] bool has_ended() const;
  /// Waits until it ends. Says how, or is empty if all went well.
  std::string wait();
  /// Kills it if it still runs, and says how it ended.
  std::string end();

 private:
  pid_t pid_ = 0;
};

/// A helper program whose standard input is a Channel.
class ChildProcess {
 public:
  explicit ChildProcess(const std::filesystem::path& program,
                        std::vector<std::string> arguments = {});

  [[nodiscard]] const Channel& channel() const { return channel_; }
  std::string end() { return process_.end(); }

 private:
  ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
               std::pair<Descriptor, Descriptor> ends);

  Process process_;
  Channel channel_;
};

/// Starts the running version again, even after an upgrade has replaced its file.
constexpr const char* this_program = "/proc/self/exe";

/// Where the running program lies, and with it the files that were built with it.
const std::filesystem::path& program_folder();

}  // namespace platen
