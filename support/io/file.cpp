#include "support/io/file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>

#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "support/error.hpp"

namespace platen {
namespace {

std::int64_t nanoseconds(const timespec& time) {
  // Clamped to the years 1678 to 2262, which is all that 64 bits hold.
  constexpr std::int64_t most_seconds = 9'200'000'000;
  return (std::clamp<std::int64_t>(time.tv_sec, -most_seconds, most_seconds) * 1'000'000'000) +
         time.tv_nsec;
}

FileStamp stamp_of(const Descriptor& file) {
  struct stat status{};
  if (fstat(file.get(), &status) != 0) fail_with_errno("cannot examine the file");
  return FileStamp::of(status);
}

Descriptor open_to_read(const std::filesystem::path& path) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file) {
    fail_with_errno("cannot open the file", errno == ENOENT ? Fault::not_found : Fault::system);
  }
  return file;
}

std::filesystem::path with_room(const std::filesystem::path& folder) {
  constexpr std::uintmax_t enough = std::uintmax_t{128} << 20;
  std::error_code error;
  const std::uintmax_t room = std::filesystem::space(folder, error).available;
  if (error || room >= enough) return folder;
  const std::filesystem::path spare = std::filesystem::temp_directory_path(error);
  const bool is_better = !error && access(spare.c_str(), W_OK) == 0 &&
                         std::filesystem::space(spare, error).available > room && !error;
  return is_better ? spare : folder;
}

std::size_t read_until_end(const Descriptor& file, std::uint64_t offset, void* out,
                           std::size_t count) {
  std::size_t done = 0;
  while (done < count) {
    const ssize_t got = pread(file.get(), static_cast<char*>(out) + done, count - done,
                              static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got > 0) {
      done += got;
    } else if (errno != EINTR) {
      fail_with_errno("cannot read the file");
    }
  }
  return done;
}

}  // namespace

Descriptor::~Descriptor() {
  if (fd_ >= 0) close(fd_);
}

FileStamp FileStamp::of(const struct stat& status) {
  return {status.st_ino, static_cast<std::uint64_t>(status.st_size), nanoseconds(status.st_mtim),
          nanoseconds(status.st_ctim)};
}

std::optional<FileStamp> FileStamp::of(const std::filesystem::path& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(of(status)) : std::nullopt;
}

std::string FileStamp::text() const {
  return fmt::format("{} {} {} {}", inode, size, modified_ns, changed_ns);
}

FileSource::FileSource(Descriptor file) : file_(std::move(file)), stamp_(stamp_of(file_)) {}

FileSource::FileSource(const std::filesystem::path& path) : FileSource(open_to_read(path)) {}

bool FileSource::read_if_ready(std::uint64_t offset, void* out, std::size_t count) const {
  const iovec target{out, count};
  ssize_t got = preadv2(file_.get(), &target, 1, static_cast<off_t>(offset), RWF_NOWAIT);
  // Some file systems cannot tell. Those that are local, such as tmpfs, hardly wait.
  if (got < 0 && errno == EOPNOTSUPP)
    got = preadv(file_.get(), &target, 1, static_cast<off_t>(offset));
  return std::cmp_equal(got, count);
}

std::size_t FileSource::read_some(std::uint64_t offset, void* out, std::size_t count) const {
  if (offset >= size()) return 0;
  return read_until_end(file_, offset, out, std::min<std::uint64_t>(count, size() - offset));
}

bool FileSource::has_changed() const {
  try {
    return stamp_of(file_) != stamp_;
  } catch (const Error&) {
    return true;  // NFS forgets a file that was replaced, even an open one.
  }
}

ScratchFile::ScratchFile(const std::filesystem::path& preferred) {
  const std::filesystem::path folder = with_room(preferred);
  file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600));
  if (file_) return;
  // Not every file system has O_TMPFILE.
  std::string name = folder / "scratch-XXXXXX";
  file_ = Descriptor(mkostemp(name.data(), O_CLOEXEC));
  if (!file_) fail_with_errno("cannot make a scratch file in the state folder");
  unlink(name.c_str());
}

void ScratchFile::write(std::uint64_t offset, const void* bytes, std::size_t count) const {
  if (!write_all(file_, offset, {static_cast<const char*>(bytes), count})) {
    fail_with_errno("cannot write a scratch file in the state folder");
  }
}

void ScratchFile::read(std::uint64_t offset, void* out, std::size_t count) const {
  if (read_until_end(file_, offset, out, count) != count) {
    fail(Fault::system, "a scratch file is shorter than what was written to it");
  }
}

bool write_all(const Descriptor& file, std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t put = pwrite(file.get(), bytes.data() + done, bytes.size() - done,
                               static_cast<off_t>(offset + done));
    if (put < 0 && errno != EINTR) return false;
    done += std::max<ssize_t>(put, 0);
  }
  return true;
}

std::string read_file(const std::filesystem::path& path) {
  const std::string action = "cannot read " + path.string();
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) fail_with_errno(action);
  std::string bytes;
  std::array<char, 16384> buffer{};
  while (const ssize_t got = ::read(file.get(), buffer.data(), buffer.size())) {
    if (got > 0) {
      bytes.append(buffer.data(), got);
    } else if (errno != EINTR) {
      fail_with_errno(action);
    }
  }
  return bytes;
}

}  // namespace platen
