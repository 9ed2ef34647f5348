#include "support/io/byte_source.hpp"

#include <cstdio>

#include "support/error.hpp"

namespace platen {

void ByteSource::require(std::uint64_t offset, std::uint64_t count) const {
  if (offset > size() || count > size() - offset) {
    fail(Fault::bad_master, "the file is truncated: it ends at byte {}, but has data up to byte {}",
         size(), offset + count);
  }
}

void ByteSource::read(std::uint64_t offset, void* out, std::size_t count) const {
  require(offset, count);
  if (read_some(offset, out, count) != count) {
    fail(Fault::bad_master, "the file was truncated while it was being read");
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

std::int64_t ByteCursor::read(void* out, std::size_t count) noexcept {
  try {
    const std::size_t got = source_->read_some(position_, out, count);
    position_ += got;
    has_read_past_end_ = has_read_past_end_ || got < count;
    return static_cast<std::int64_t>(got);
  } catch (const std::exception& error) {
    failure_ = error.what();
    return -1;
  }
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

}  // namespace platen
