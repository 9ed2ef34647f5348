#include "support/io/spool.hpp"

#include <algorithm>
#include <cstring>

namespace platen {

Spool Spool::in(std::filesystem::path scratch_folder) {
  Spool spool;
  spool.scratch_folder_ = std::move(scratch_folder);
  return spool;
}

Spool Spool::holding(std::string bytes) {
  Spool spool;
  spool.size_ = bytes.size();
  spool.memory_ = std::move(bytes);
  return spool;
}

void Spool::write(std::uint64_t offset, std::string_view bytes) {
  const std::uint64_t end = offset + bytes.size();
  if (!file_ && end > memory_limit) {
    file_.emplace(scratch_folder_).write(0, memory_.data(), memory_.size());
    std::string().swap(memory_);
  }
  if (file_) {
    file_->write(offset, bytes.data(), bytes.size());
  } else {
    if (offset > memory_.size()) memory_.resize(offset);
    memory_.replace(offset, bytes.size(), bytes);
  }
  size_ = std::max(size_, end);
}

std::size_t Spool::read_some(std::uint64_t offset, void* out, std::size_t count) const {
  if (offset >= size_) return 0;
  count = std::min<std::uint64_t>(count, size_ - offset);
  if (file_) {
    file_->read(offset, out, count);
  } else {
    std::memcpy(out, memory_.data() + offset, count);
  }
  return count;
}

std::optional<std::string_view> Spool::in_memory() const {
  if (file_) return std::nullopt;
  return memory_;
}

}  // namespace platen
