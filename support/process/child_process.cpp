#include "support/process/child_process.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen {
namespace {

/// Calls `move(done)` until `count` bytes have moved.
template <class Move>
bool transfer(std::size_t count, const Move& move) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t moved = move(done);
    if (moved > 0) {
      done += moved;
    } else if (moved < 0 && (errno == EAGAIN || errno == EINTR)) {
      Lane::checkpoint();
    } else {
      return false;
    }
  }
  return true;
}

std::pair<Descriptor, Descriptor> socket_pair() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    fail_with_errno("cannot make a socket");
  }
  const timeval between_checkpoints{0, 250'000};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
    setsockopt(ends[0], SOL_SOCKET, option, &between_checkpoints, sizeof between_checkpoints);
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

}  // namespace

bool Channel::send(const void* bytes, std::size_t count) const {
  return transfer(count, [&](std::size_t done) {
    return ::send(socket_.get(), static_cast<const char*>(bytes) + done, count - done,
                  MSG_NOSIGNAL);
  });
}

bool Channel::receive(void* out, std::size_t count) const {
  return transfer(count, [&](std::size_t done) {
    return recv(socket_.get(), static_cast<char*>(out) + done, count - done, MSG_WAITALL);
  });
}

bool Channel::send_message(std::string_view message) const {
  const std::uint64_t length = message.size();
  return send(&length, sizeof length) && send(message.data(), message.size());
}

std::optional<std::string> Channel::receive_message(
    const std::function<void()>& while_waiting) const {
  pollfd readable{socket_.get(), POLLIN, 0};
  while (while_waiting && poll(&readable, 1, 100) <= 0) while_waiting();
  std::uint64_t length = 0;
  if (!receive(&length, sizeof length)) return std::nullopt;
  std::string message(length, '\0');
  if (!receive(message.data(), length)) return std::nullopt;
  return message;
}

Process::Process(const std::string& program, std::vector<std::string> arguments, Streams streams) {
  std::string name = program == this_program ? "platen" : program;
  std::vector<char*> words{name.data()};
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, streams.input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, streams.output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, streams.error, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  const int error = posix_spawnp(&pid_, program.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    errno = error;
    fail_with_errno("cannot start " + std::filesystem::path(name).filename().string());
  }
}

bool Process::has_ended() const {
  siginfo_t news{};
  return pid_ == 0 || waitid(P_PID, pid_, &news, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         news.si_pid != 0;
}

std::string Process::wait() {
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  if (WIFSIGNALED(status)) return strsignal(WTERMSIG(status));
  return status == 0 ? "" : fmt::format("exit code {}", WEXITSTATUS(status));
}

std::string Process::end() {
  if (pid_ == 0) return "it had ended";
  kill(pid_, SIGKILL);
  const std::string how = wait();
  return how.empty() ? "exit code 0" : how;
}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments)
    : ChildProcess(program, std::move(arguments), socket_pair()) {}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::vector<std::string> arguments,
                           std::pair<Descriptor, Descriptor> ends)
    : process_(program, std::move(arguments), {ends.second.get(), STDERR_FILENO, STDERR_FILENO}),
      channel_(std::move(ends.first)) {}

const std::filesystem::path& program_folder() {
  static const auto folder = std::filesystem::read_symlink(this_program).parent_path();
  return folder;
}

}  // namespace platen
