#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

#include "support/io/file.hpp"

namespace platen {

/// One end of a stream socket to another process. Sending and receiving return false, or nothing,
/// if the other end is gone. While they wait they call Lane::checkpoint, and so may throw.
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

/// A running program, which is killed when this object is destroyed. The program has the priority
/// of the thread that starts it.
class Process {
 public:
  /// The caller's descriptors that become the program's standard input, output and error.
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

  /// If this is true, `wait` returns at once.
  [[nodiscard]] bool has_ended() const;
  /// Waits until the program ends. Returns its signal or exit code in words, or "" on success.
  std::string wait();
  /// Kills the program if it still runs, and says in words how it ended.
  std::string end();

 private:
  pid_t pid_ = 0;
};

/// A helper program that exchanges messages with this process over a Channel, which is the helper's
/// standard input.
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

/// A path that starts the running version of Platen again, even after an upgrade has replaced its
/// file.
constexpr const char* this_program = "/proc/self/exe";

/// The folder of the running program, which also holds the files that were built with it.
const std::filesystem::path& program_folder();

}  // namespace platen
