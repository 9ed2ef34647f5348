#include "support/io/named_lock.hpp"

#include <cerrno>
#include <thread>

#include <fcntl.h>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen {

std::optional<NamedLock> NamedLock::try_take(const std::filesystem::path& file,
                                             std::string_view name, Mode mode) {
  Descriptor opened(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!opened) fail_with_errno("cannot open " + file.string());
  // Each name stands for one byte, far past the end of the file.
  const struct flock range{.l_type = static_cast<short>(mode == Mode::shared ? F_RDLCK : F_WRLCK),
                           .l_whence = SEEK_SET,
                           .l_start = std::stoll(sha256_hex(name).substr(0, 15), nullptr, 16),
                           .l_len = 1};
  if (fcntl(opened.get(), F_OFD_SETLK, &range) == 0) return NamedLock(std::move(opened));
  if (errno == EAGAIN || errno == EACCES) return std::nullopt;
  fail_with_errno("cannot lock " + file.string());
}

NamedLock NamedLock::take(const std::filesystem::path& file, std::string_view name, Mode mode) {
  for (;;) {
    if (auto lock = try_take(file, name, mode)) return std::move(*lock);
    Lane::checkpoint();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

NamedLock::~NamedLock() {
  // Closing is not enough while a child that is being started shares the descriptor.
  const struct flock all{.l_type = F_UNLCK, .l_whence = SEEK_SET};
  if (file_) fcntl(file_.get(), F_OFD_SETLK, &all);
}

}  // namespace platen
