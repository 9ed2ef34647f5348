#include "support/io/atomic_file.hpp"

#include <cerrno>

#include <fcntl.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen {
namespace {

namespace fs = std::filesystem;

void check(bool succeeded, const fs::path& folder) {
  if (!succeeded) fail_with_errno("cannot write in " + folder.string());
}

}  // namespace

void sync_folder(const fs::path& folder) {
  const Descriptor opened(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  // Some network file systems cannot sync a folder, and need not.
  check(opened && (fsync(opened.get()) == 0 || errno == EINVAL), folder);
}

void make_folders(const fs::path& folder) {
  if (access(folder.c_str(), F_OK) == 0) return;
  const fs::path above = fs::absolute(folder).parent_path();
  make_folders(above);
  check(mkdir(folder.c_str(), 0777) == 0 || errno == EEXIST, above);
  sync_folder(above);
}

AtomicFile::AtomicFile(fs::path folder, mode_t mode)
    : folder_(std::move(folder)), temporary_(folder_ / (".part-" + random_hex(16))) {
  make_folders(folder_);
  file_ = Descriptor(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  check(static_cast<bool>(file_), folder_);
}

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void AtomicFile::append(std::string_view bytes) {
  check(write_all(file_, size_, bytes), folder_);
  size_ += bytes.size();
}

void AtomicFile::publish(std::string_view name) {
  check(fsync(file_.get()) == 0, folder_);
  check(rename(temporary_.c_str(), (folder_ / name).c_str()) == 0, folder_);
  temporary_.clear();
  sync_folder(folder_);
}

void write_atomically(const fs::path& path, std::string_view bytes, mode_t mode) {
  AtomicFile file(path.parent_path(), mode);
  file.append(bytes);
  file.publish(path.filename().string());
}

}  // namespace platen
