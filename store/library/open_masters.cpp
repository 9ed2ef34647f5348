#include "store/library/open_masters.hpp"

#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::store {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds freshness{1};

std::string version_of(const LibraryFolder::Image& image) {
  const FileStamp& stamp = image.file->stamp();
  return sha256_hex(fmt::format("{} {} {} {} {}", stamp.inode, stamp.size, stamp.modified_ns,
                                stamp.changed_ns, image.path))
      .substr(0, 32);
}

}  // namespace

void OpenMaster::guard(const std::string& path, const FileSource& file,
                       const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    if (error.fault() != Fault::bad_master && error.fault() != Fault::system) throw;
    if (!file.has_changed()) {
      fail(error.fault(), "The image {} cannot be served: {}.", path, error.what());
    }
  }
  if (file.has_changed()) fail(Fault::changed, "The image {} is still being written.", path);
}

OpenMasters::OpenMasters(const LibraryFolder& library, imaging::PixelCaches& caches,
                         std::size_t most_open)
    : library_(&library), caches_(&caches), lookups_(4 * most_open), by_version_(most_open) {}

OpenMasters::Pointer OpenMasters::find_fresh(std::string_view id) {
  const auto lookup = lookups_.find(id);
  if (!lookup || Clock::now() - lookup->time > freshness) return nullptr;
  return by_version_.find(lookup->version);
}

OpenMasters::Pointer OpenMasters::open(const std::string& id) {
  const auto now = Clock::now();
  const auto before = lookups_.find(id);
  // Closes the old file, whose disk space is not free until then.
  const auto drop_old_version = [&] {
    lookups_.erase(id);
    if (before) by_version_.erase(before->version);
  };

  LibraryFolder::Image image;
  try {
    image = library_->open_image(id);
  } catch (const Error&) {
    drop_old_version();
    throw;
  }
  const std::string version = version_of(image);
  if (before && before->version != version) drop_old_version();

  Pointer opened = by_version_.get(version, [&] {
    OnceCache<const OpenMaster>::Made made{.cost = 1};
    OpenMaster::guard(image.path, *image.file, [&] {
      made.value = std::make_shared<const OpenMaster>(
          OpenMaster{image.path, image.file, {image.file, version, *caches_}});
    });
    return made;
  });
  lookups_.insert(id, std::make_shared<const Lookup>(Lookup{version, now}), 1);
  return opened;
}

}  // namespace platen::store
