#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>

#include <sys/stat.h>

#include "support/io/byte_source.hpp"

namespace platen {

/// Owns a file descriptor.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int fd) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }

 private:
  int fd_ = -1;
};

/// A file's metadata, for telling whether its content may have changed without reading it. The
/// change time catches a copy that kept the old size and modification time.
struct FileStamp {
  std::uint64_t inode = 0;
  std::uint64_t size = 0;
  std::int64_t modified_ns = 0;
  std::int64_t changed_ns = 0;

  static FileStamp of(const struct stat& status);
  /// Nothing if there is no such file.
  static std::optional<FileStamp> of(const std::filesystem::path& path);

  /// True if `other` may be this file after a rename, which alters the change time.
  [[nodiscard]] bool is_same_file(const FileStamp& other) const {
    return inode == other.inode && size == other.size && modified_ns == other.modified_ns;
  }
  [[nodiscard]] std::string text() const;
  bool operator==(const FileStamp&) const = default;
};

/// A ByteSource for one version of a file, or of an object in a bucket. The stamp identifies the
/// version.
class StampedSource : public ByteSource {
 public:
  /// The stamp that the file had when it was opened.
  [[nodiscard]] virtual const FileStamp& stamp() const = 0;
  /// An open descriptor, for a tool that reads the file itself. An object in a bucket is first
  /// downloaded whole.
  [[nodiscard]] virtual const Descriptor& descriptor() const = 0;
};

/// An open file. It is read, never mapped: a mapped file that shrinks kills the process.
class FileSource final : public StampedSource {
 public:
  explicit FileSource(Descriptor file);
  /// Throws Fault::not_found or Fault::system.
  explicit FileSource(const std::filesystem::path& path);

  [[nodiscard]] std::uint64_t size() const override { return stamp_.size; }
  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override;
  bool read_if_ready(std::uint64_t offset, void* out, std::size_t count) const override;

  [[nodiscard]] const Descriptor& descriptor() const override { return file_; }
  [[nodiscard]] const FileStamp& stamp() const override { return stamp_; }
  [[nodiscard]] bool has_changed() const override;
  [[nodiscard]] std::optional<InFile> in_file() const override { return InFile{file_.get(), 0}; }

 private:
  Descriptor file_;
  FileStamp stamp_;
};

/// A file without a name, which is gone when closed, even after a crash. Threads may read and write
/// different ranges at once. Failures throw Fault::disk_full or Fault::system.
class ScratchFile {
 public:
  /// Makes the file in the folder `preferred`, or in the system's temporary folder if the disk of
  /// `preferred` is nearly full.
  explicit ScratchFile(const std::filesystem::path& preferred);

  void write(std::uint64_t offset, const void* bytes, std::size_t count) const;
  void read(std::uint64_t offset, void* out, std::size_t count) const;

 private:
  Descriptor file_;
};

/// Writes at an offset. False, with errno set, if not all could be written.
[[nodiscard]] bool write_all(const Descriptor& file, std::uint64_t offset, std::string_view bytes);

/// Reads all of a small file or a pipe. Throws Fault::system.
std::string read_file(const std::filesystem::path& path);

}  // namespace platen
