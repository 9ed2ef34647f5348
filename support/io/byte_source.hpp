#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace platen {

/// Bytes that are read by ranges, from any number of threads at once. Every master (a page's
/// original image) is read through a ByteSource, so no decoder knows whether its bytes lie in a
/// file, a ZIP or a bucket.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  [[nodiscard]] virtual std::uint64_t size() const = 0;

  /// Reads `count` bytes, or fewer at the end, and returns how many. Throws on an I/O error.
  virtual std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const = 0;

  /// Reads all `count` bytes if that needs no waiting for a disk or a network, and otherwise
  /// returns false.
  virtual bool read_if_ready(std::uint64_t offset, void* out, std::size_t count) const;

  /// True if the content may have changed since the source was opened.
  [[nodiscard]] virtual bool has_changed() const { return false; }

  /// All the bytes, if they are in memory.
  [[nodiscard]] virtual std::optional<std::string_view> in_memory() const { return std::nullopt; }

  struct InFile {
    int descriptor;
    std::uint64_t offset;
  };
  /// Where the bytes lie, if the kernel can send them from there.
  [[nodiscard]] virtual std::optional<InFile> in_file() const { return std::nullopt; }
  /// For a remote source: a copy of this range on the local disk, or null if none is at hand.
  [[nodiscard]] virtual std::shared_ptr<const ByteSource> local_copy(
      std::uint64_t /*offset*/, std::uint64_t /*count*/) const {
    return nullptr;
  }
  /// Drops all local copies of this source. Call it when a copy may be damaged.
  virtual void discard_local_copies() const {}

  /// Both overloads throw Fault::damaged_file if the source ends before `count` bytes.
  void read(std::uint64_t offset, void* out, std::size_t count) const;
  [[nodiscard]] std::string read(std::uint64_t offset, std::size_t count) const;

  [[nodiscard]] std::string read_at_most(std::uint64_t offset, std::size_t count) const;

  /// Throws Fault::damaged_file unless the source holds the whole range.
  void require(std::uint64_t offset, std::uint64_t count) const;
};

/// A part of another source.
class SourceRange final : public ByteSource {
 public:
  /// Throws as ByteSource::require.
  SourceRange(std::shared_ptr<const ByteSource> whole, std::uint64_t offset, std::uint64_t size);

  [[nodiscard]] std::uint64_t size() const override { return size_; }
  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override;
  [[nodiscard]] std::optional<InFile> in_file() const override {
    const auto place = whole_->in_file();
    return place ? std::optional<InFile>({place->descriptor, place->offset + offset_})
                 : std::nullopt;
  }

 private:
  std::shared_ptr<const ByteSource> whole_;
  std::uint64_t offset_;
  std::uint64_t size_;
};

/// Calls `take` with all of the source, piece by piece.
void for_each_piece(const ByteSource& source, const std::function<void(std::string_view)>& take);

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
  /// If a read has failed with Fault::busy or Fault::changed, throws that error, once. Such an
  /// error does not show that the bytes are bad, so `failure` does not report it.
  void raise_passing_failure() const;

 private:
  const ByteSource* source_;
  std::uint64_t position_ = 0;
  bool has_read_past_end_ = false;
  std::string failure_;
  mutable std::exception_ptr passing_failure_;
};

/// The SHA-256 of all its bytes, as 64 lower-case hex digits.
std::string sha256_hex(const ByteSource& source);

}  // namespace platen
