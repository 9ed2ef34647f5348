#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace platen {

/// Bytes that are read by ranges, from any number of threads at once. Every master is read through
/// one, so no decoder knows where its bytes lie.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  [[nodiscard]] virtual std::uint64_t size() const = 0;

  /// Reads `count` bytes, or fewer at the end, and returns how many. Throws on an I/O error.
  virtual std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const = 0;

  /// Both throw Fault::bad_master if the source ends before `count` bytes.
  void read(std::uint64_t offset, void* out, std::size_t count) const;
  [[nodiscard]] std::string read(std::uint64_t offset, std::size_t count) const;

  [[nodiscard]] std::string read_at_most(std::uint64_t offset, std::size_t count) const;

  /// Throws Fault::bad_master unless the source holds the whole range.
  void require(std::uint64_t offset, std::uint64_t count) const;
};

/// A position in a source, for C libraries that read through callbacks. It never throws: `failure`
/// keeps the cause of a failed read.
class ByteCursor {
 public:
  explicit ByteCursor(const ByteSource& source) : source_(&source) {}

  /// The number of bytes read, 0 at the end, -1 on failure.
  std::int64_t read(void* out, std::size_t count) noexcept;
  /// As lseek.
  std::int64_t seek(std::int64_t offset, int whence) noexcept;

  [[nodiscard]] std::uint64_t size() const { return source_->size(); }
  [[nodiscard]] bool has_read_past_end() const { return has_read_past_end_; }
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  const ByteSource* source_;
  std::uint64_t position_ = 0;
  bool has_read_past_end_ = false;
  std::string failure_;
};

}  // namespace platen
