#include "store/library/open_masters.hpp"

#include "support/error.hpp"
#include "support/process/descriptor_limit.hpp"

namespace platen::store {

void OpenMaster::guard(const std::string& path, const StampedSource& file,
                       const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    const Fault fault = error.fault();
    if (fault != Fault::damaged_file && fault != Fault::system && fault != Fault::disk_full) throw;
    if (!file.has_changed()) fail(fault, "The image {} cannot be served: {}.", path, error.what());
  }
  if (file.has_changed()) fail(Fault::changed, "The image {} is still being written.", path);
}

OpenMasters::Pointer OpenMasters::open(const LocatedPage& page) {
  const std::string version = version_of(page.source, page.file->stamp());
  return by_version_.get(version, [&] {
    keep_within(DescriptorShare::masters, by_version_);
    OnceCache<const OpenMaster>::Made made{.cost = 1};
    const std::string path = page.source.text();
    OpenMaster::guard(path, *page.file, [&] {
      auto [bytes, image] = opener_->open(page, opener_->bytes_of(page));
      made.value = std::make_shared<const OpenMaster>(
          OpenMaster{path, page.file, {std::move(bytes), std::move(image), version, *caches_}});
    });
    return made;
  });
}

}  // namespace platen::store
