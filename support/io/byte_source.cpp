#include "support/io/byte_source.hpp"

#include <cstdio>
#include <utility>

#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen {

void ByteSource::require(std::uint64_t offset, std::uint64_t count) const {
  if (offset > size() || count > size() - offset) {
    fail(Fault::damaged_file,
         "the file is truncated: it ends at byte {}, but has data up to byte {}", size(),
         offset + count);
  }
}

void ByteSource::read(std::uint64_t offset, void* out, std::size_t count) const {
  require(offset, count);
  if (read_some(offset, out, count) != count) {
    fail(Fault::damaged_file, "the file was truncated while it was being read");
  }
}

std::string ByteSource::read(std::uint64_t offset, std::size_t count) const {
  require(offset, count);
  std::string bytes(count, '\0');
  read(offset, bytes.data(), count);
  return bytes;
}

std::string ByteSource::read_at_most(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  bytes.resize(read_some(offset, bytes.data(), count));
  return bytes;
}

bool ByteSource::read_if_ready(std::uint64_t offset, void* out, std::size_t count) const {
  return in_memory() && read_some(offset, out, count) == count;
}

SourceRange::SourceRange(std::shared_ptr<const ByteSource> whole, std::uint64_t offset,
                         std::uint64_t size)
    : whole_(std::move(whole)), offset_(offset), size_(size) {
  whole_->require(offset, size);
}

std::size_t SourceRange::read_some(std::uint64_t offset, void* out, std::size_t count) const {
  if (offset >= size_) return 0;
  return whole_->read_some(offset_ + offset, out, std::min<std::uint64_t>(count, size_ - offset));
}

void for_each_piece(const ByteSource& source, const std::function<void(std::string_view)>& take) {
  std::string piece;
  for (std::uint64_t offset = 0; offset < source.size(); offset += piece.size()) {
    piece.resize(std::min<std::uint64_t>(source.size() - offset, 1 << 18));
    source.read(offset, piece.data(), piece.size());
    take(piece);
  }
}

std::int64_t ByteCursor::read(void* out, std::size_t count) noexcept {
  try {
    const std::size_t got = source_->read_some(position_, out, count);
    position_ += got;
    has_read_past_end_ = has_read_past_end_ || got < count;
    return static_cast<std::int64_t>(got);
  } catch (const std::exception& error) {
    if (is_transient(error)) {
      passing_failure_ = std::current_exception();
    } else {
      failure_ = error.what();
    }
    return -1;
  }
}

void ByteCursor::raise_passing_failure() const {
  if (passing_failure_) std::rethrow_exception(std::exchange(passing_failure_, nullptr));
}

std::int64_t ByteCursor::seek(std::int64_t offset, int whence) noexcept {
  std::uint64_t base = 0;
  if (whence == SEEK_CUR) base = position_;
  if (whence == SEEK_END) base = size();
  const auto target = static_cast<std::int64_t>(base + static_cast<std::uint64_t>(offset));
  if (target < 0) return -1;
  position_ = target;
  return target;
}

std::string sha256_hex(const ByteSource& source) {
  Sha256 hash;
  for_each_piece(source, [&](std::string_view piece) { hash.add(piece); });
  return hash.hex();
}

}  // namespace platen
