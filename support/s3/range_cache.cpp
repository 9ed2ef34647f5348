#include "support/s3/range_cache.hpp"

#include <algorithm>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::s3 {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t shortest_fetch = 8 << 10;
constexpr std::uint64_t longest_fetch = 8 << 20;
constexpr std::uint64_t disk_block = 4096;

std::uint64_t on_disk(std::uint64_t length) {
  return (length + disk_block - 1) / disk_block * disk_block;
}

std::size_t most_open_files() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  return std::clamp<rlim_t>(limit.rlim_cur / 4, 16, 16'384);
}

/// Empty if it cannot be had.
Descriptor lock_folder(const fs::path& folder, int how) {
  Descriptor opened(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  return opened && flock(opened.get(), how) == 0 ? std::move(opened) : Descriptor();
}

}  // namespace

RangeCache::RangeCache(const fs::path& parent, std::uint64_t capacity)
    : capacity_(capacity), folder_(parent / random_hex(16)), open_files_(most_open_files()) {
  make_folders(parent);
  const Descriptor alone = lock_folder(parent, LOCK_EX);
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(parent, error)) {
    if (lock_folder(entry.path(), LOCK_EX | LOCK_NB)) fs::remove_all(entry.path(), error);
  }
  fs::create_directory(folder_, error);
  folder_lock_ = lock_folder(folder_, LOCK_EX);
}

RangeCache::~RangeCache() {
  std::error_code error;
  fs::remove_all(folder_, error);
}

RangeCache::Ranges::iterator RangeCache::covering(const std::string& name, std::uint64_t offset) {
  auto range = ranges_.upper_bound({name, offset});
  if (range == ranges_.begin()) return ranges_.end();
  const auto& [key, value] = *--range;
  return key.first == name && offset < key.second + value.length ? range : ranges_.end();
}

std::uint64_t RangeCache::length_to_fetch(const Origin& origin, std::uint64_t offset,
                                          std::uint64_t count) {
  if (origin.reads_ahead) {
    const auto before = offset == 0 ? ranges_.end() : covering(origin.name, offset - 1);
    const std::uint64_t ahead = before == ranges_.end() ? 0 : 2 * before->second.length;
    count = std::max({count, shortest_fetch, std::min(ahead, capacity_ / 8)});
  }
  const auto next = ranges_.upper_bound({origin.name, offset});
  const bool has_next = next != ranges_.end() && next->first.first == origin.name;
  return std::min({count, longest_fetch, (has_next ? next->first.second : origin.size) - offset});
}

void RangeCache::keep(Ranges::iterator range) {
  range->second.flight = {};
  range->second.turn = by_turn_.insert(by_turn_.begin(), range->first);
  ++use_.additions;
  use_.cost += on_disk(range->second.length);
  while (use_.cost > capacity_ && by_turn_.size() > 1) drop(ranges_.find(by_turn_.back()));
}

RangeCache::Ranges::iterator RangeCache::drop(Ranges::iterator range) {
  // Whoever is reading or sending it keeps it open.
  unlink((folder_ / range->second.file).c_str());
  open_files_.erase(range->second.file);
  use_.cost -= on_disk(range->second.length);
  by_turn_.erase(range->second.turn);
  return ranges_.erase(range);
}

bool RangeCache::drop_all_of(const std::string& name) {
  bool is_clear = true;
  for (auto range = ranges_.lower_bound({name, 0});
       range != ranges_.end() && range->first.first == name;) {
    const bool is_in_flight = range->second.flight.valid();
    is_clear &= !is_in_flight;
    range = is_in_flight ? std::next(range) : drop(range);
  }
  return is_clear;
}

Descriptor RangeCache::create(const std::string& file) const {
  return Descriptor(::open((folder_ / file).c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
}

std::shared_ptr<const FileSource> RangeCache::open(const std::string& file) {
  if (auto known = open_files_.find(file)) return known;
  Descriptor descriptor(::open((folder_ / file).c_str(), O_RDONLY | O_CLOEXEC));
  if (!descriptor) return nullptr;
  auto opened = std::make_shared<const FileSource>(std::move(descriptor));
  open_files_.insert(file, opened, 1);
  return opened;
}

RangeCache::Bytes RangeCache::fetch(const Origin& origin, Ranges::iterator range,
                                    std::unique_lock<std::mutex>& lock) {
  // Nobody else removes or alters a range that is in flight.
  std::promise<Bytes> promise;
  const std::shared_future<Bytes> flight = range->second.flight = promise.get_future().share();
  const std::string& file = range->second.file;
  lock.unlock();
  bool is_written = false;
  try {
    promise.set_value(std::make_shared<const std::string>(
        origin.fetch(range->first.second, range->second.length)));
    const Descriptor written =
        on_disk(range->second.length) <= capacity_ ? create(file) : Descriptor();
    is_written = written && write_all(written, 0, *flight.get());
  } catch (...) {
    promise.set_exception(std::current_exception());
  }
  if (!is_written) unlink((folder_ / file).c_str());
  if (is_written) open(file);
  lock.lock();
  if (is_written) {
    keep(range);
  } else {
    ranges_.erase(range);
  }
  lock.unlock();
  return flight.get();
}

std::uint64_t RangeCache::read_once(const Origin& origin, std::uint64_t offset, char* out,
                                    std::uint64_t count) {
  std::unique_lock lock(mutex_);
  auto range = covering(origin.name, offset);
  if (range == ranges_.end()) {
    Range missing{length_to_fetch(origin, offset, count), std::to_string(++last_file_)};
    range = ranges_.emplace(Key{origin.name, offset}, std::move(missing)).first;
    return fetch(origin, range, lock)->copy(out, count);
  }
  ++use_.hits;
  const std::uint64_t skipped = offset - range->first.second;
  const Range found = range->second;
  if (!found.flight.valid()) by_turn_.splice(by_turn_.begin(), by_turn_, found.turn);
  lock.unlock();
  if (found.flight.valid()) {
    const Lane::SlotLoan loan;
    return found.flight.get()->copy(out, count, skipped);
  }
  const auto file = open(found.file);
  const std::uint64_t got = file ? file->read_some(skipped, out, count) : 0;
  if (got > 0) return got;
  // It has just been dropped, or somebody has cleared the folder.
  lock.lock();
  range = covering(origin.name, offset);
  if (range != ranges_.end() && range->second.file == found.file) drop(range);
  return 0;
}

void RangeCache::read(const Origin& origin, std::uint64_t offset, char* out, std::uint64_t count) {
  for (std::uint64_t done = 0; done < count;)
    done += read_once(origin, offset + done, out + done, count - done);
}

RangeCache::Place RangeCache::place_of(const std::string& name, std::uint64_t offset,
                                       std::uint64_t count) {
  const std::scoped_lock lock(mutex_);
  const auto range = covering(name, offset);
  if (range == ranges_.end() || range->second.flight.valid() ||
      offset + count > range->first.second + range->second.length)
    return {};
  ++use_.hits;
  by_turn_.splice(by_turn_.begin(), by_turn_, range->second.turn);
  return {open_files_.find(range->second.file), offset - range->first.second};
}

std::shared_ptr<const FileSource> RangeCache::whole(const Origin& origin) {
  const auto download = [&]() -> std::shared_ptr<const FileSource> {
    if (auto known = place_of(origin.name, 0, origin.size).file) return known;
    const std::string file = std::to_string(++last_file_);
    make_folders(folder_);
    Descriptor written = create(file);
    try {
      if (!written) fail_with_errno("cannot write in " + folder_.string());
      for (std::uint64_t offset = 0; offset < origin.size; offset += longest_fetch) {
        const std::uint64_t count = std::min(longest_fetch, origin.size - offset);
        if (!write_all(written, offset, origin.fetch(offset, count)))
          fail_with_errno("cannot write in " + folder_.string());
      }
    } catch (...) {
      unlink((folder_ / file).c_str());
      throw;
    }
    auto copy = std::make_shared<const FileSource>(std::move(written));
    const std::scoped_lock lock(mutex_);
    if (origin.size > 0 && drop_all_of(origin.name)) {
      open_files_.insert(file, copy, 1);
      keep(ranges_.emplace(Key{origin.name, 0}, Range{origin.size, file}).first);
    } else {
      unlink((folder_ / file).c_str());
    }
    return copy;
  };
  return downloads_.get(origin.name, [&] { return OnceCache<const FileSource>::Made{download()}; });
}

void RangeCache::discard(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  drop_all_of(name);
}

CacheUse RangeCache::use() {
  const std::scoped_lock lock(mutex_);
  return use_;
}

}  // namespace platen::s3
