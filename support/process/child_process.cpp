#include "support/process/child_process.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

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

Descriptor spawn(const std::filesystem::path& program, pid_t& pid) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    fail_with_errno("cannot make a socket");
  }
  Descriptor ours(ends[0]);
  const Descriptor theirs(ends[1]);
  const timeval between_checkpoints{0, 250'000};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
    setsockopt(ours.get(), SOL_SOCKET, option, &between_checkpoints, sizeof between_checkpoints);
  }

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, theirs.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  std::string name = program;
  const std::array<char*, 2> arguments{name.data(), nullptr};
  const int error = posix_spawn(&pid, name.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    errno = error;
    fail_with_errno("cannot start " + program.filename().string());
  }
  return ours;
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

ChildProcess::ChildProcess(const std::filesystem::path& program) : channel_(spawn(program, pid_)) {}

std::string ChildProcess::end() {
  if (pid_ == 0) return "it had ended";
  kill(pid_, SIGKILL);
  int status = 0;
  while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  if (WIFSIGNALED(status)) return strsignal(WTERMSIG(status));
  return fmt::format("exit code {}", WEXITSTATUS(status));
}

const std::filesystem::path& program_folder() {
  static const auto folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  return folder;
}

}  // namespace platen
