#include "support/s3/objects.hpp"

#include <mutex>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/s3/range_cache.hpp"

namespace platen::s3 {
namespace {

struct Shared {
  Settings::S3 settings;
  std::filesystem::path cache_folder;
  std::uint64_t cache_capacity = 0;
  std::mutex mutex;
  std::optional<Client> client;
  std::optional<RangeCache> cache;
};

Shared& shared() {
  static Shared only;
  return only;
}

RangeCache& cache() {
  Shared& all = shared();
  const std::scoped_lock lock(all.mutex);
  if (all.cache_folder.empty()) fail(Fault::bad_setting, "a bucket needs a state folder: --state");
  return all.cache ? *all.cache : all.cache.emplace(all.cache_folder, all.cache_capacity);
}

class ObjectSource final : public StampedSource {
 public:
  ObjectSource(Object object, const FileStamp& stamp, ChangeFlag has_changed)
      : object_(std::move(object)),
        stamp_(stamp),
        has_changed_(std::move(has_changed)),
        cache_(&cache()),
        origin_{sha256_hex(stamp.text() + object_.location.url()).substr(0, 32), object_.size,
                may_change(), std::bind_front(&ObjectSource::fetch, this)} {}

  [[nodiscard]] std::uint64_t size() const override { return object_.size; }
  [[nodiscard]] const FileStamp& stamp() const override { return stamp_; }
  [[nodiscard]] bool has_changed() const override { return has_changed_ && *has_changed_; }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    if (offset >= size()) return 0;
    count = std::min<std::uint64_t>(count, size() - offset);
    noting_change([&] { cache_->read(origin_, offset, static_cast<char*>(out), count); });
    return count;
  }

  bool read_if_ready(std::uint64_t offset, void* out, std::size_t count) const override {
    const auto [file, start] = cache_->place_of(origin_.name, offset, count);
    return file && file->read_if_ready(start, out, count);
  }

  [[nodiscard]] std::shared_ptr<const ByteSource> local_copy(std::uint64_t offset,
                                                             std::uint64_t count) const override {
    auto [file, start] = cache_->place_of(origin_.name, offset, count);
    return file ? std::make_shared<const SourceRange>(std::move(file), start, count) : nullptr;
  }

  void discard_local_copies() const override { cache_->discard(origin_.name); }

  [[nodiscard]] const Descriptor& descriptor() const override {
    const std::scoped_lock lock(whole_mutex_);
    if (!whole_) noting_change([&] { whole_ = cache_->whole(origin_); });
    return whole_->descriptor();
  }

 private:
  [[nodiscard]] bool may_change() const { return has_changed_ != nullptr; }

  [[nodiscard]] std::string fetch(std::uint64_t offset, std::uint64_t count) const {
    if (auto bytes = client().get_range(object_, offset, count)) return std::move(*bytes);
    if (may_change()) fail(Fault::changed, "the object was replaced while it was being read");
    fail(Fault::damaged_file, "it is missing, or is not of the size that was stored");
  }

  /// The fetch that finds it out may be that of another source of the same object.
  template <class Read>
  void noting_change(const Read& read) const {
    try {
      read();
    } catch (const Error& error) {
      if (error.fault() == Fault::changed) *has_changed_ = true;
      throw;
    }
  }

  Object object_;
  FileStamp stamp_;
  ChangeFlag has_changed_;  ///< Null if it is named by its content.
  RangeCache* cache_;
  RangeCache::Origin origin_;
  mutable std::mutex whole_mutex_;
  mutable std::shared_ptr<const FileSource> whole_;
};

}  // namespace

void configure(const Settings::S3& settings) {
  shared().settings = settings;
}

void place_cache(const std::filesystem::path& folder, std::uint64_t capacity) {
  shared().cache_folder = folder;
  shared().cache_capacity = capacity;
}

Client& client() {
  Shared& all = shared();
  const std::scoped_lock lock(all.mutex);
  return all.client ? *all.client : all.client.emplace(all.settings);
}

std::shared_ptr<const StampedSource> open(const Object& object, ChangeFlag has_changed) {
  return std::make_shared<const ObjectSource>(object, object.stamp(), std::move(has_changed));
}

std::shared_ptr<const StampedSource> open_unchanging(const Location& location,
                                                     const FileStamp& stamp) {
  return std::make_shared<const ObjectSource>(Object{location, stamp.size}, stamp, nullptr);
}

Traffic traffic() {
  Shared& all = shared();
  const std::scoped_lock lock(all.mutex);
  return all.client ? all.client->traffic() : Traffic{};
}

CacheUse cache_use() {
  Shared& all = shared();
  const std::scoped_lock lock(all.mutex);
  return all.cache ? all.cache->use() : CacheUse{};
}

}  // namespace platen::s3
