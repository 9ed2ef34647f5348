#include "imaging/tiff/pages.hpp"

#include <algorithm>

#include "imaging/readers/fingerprint.hpp"
#include "imaging/tiff/directory.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

/// Whether `other` only accompanies `page`. Not every writer marks that.
bool belongs_to(const Directory& page, const Directory& other, bool is_repeated) {
  if (other.is_reduced || other.photometric == PHOTOMETRIC_MASK) return true;
  if (other.is_page || is_repeated) return false;
  if (other.tiled) return reduction_factor(page.size, other.size).has_value();
  const Pixels stretched = other.size.width * page.size.height;
  const bool has_its_shape =
      50 * std::abs(stretched - (other.size.height * page.size.width)) <= stretched;
  // Slide scanners add striped previews and labels to a tiled picture.
  return other.size.longer_side() * 3 <= page.size.longer_side() &&
         (has_its_shape || page.tiled || other.size.longer_side() <= 256);
}

/// A page's strips or tiles as they are stored, one after another.
class Chunks final : public ByteSource {
 public:
  Chunks(const ByteSource& file, const Handle& handle) : file_(&file) {
    TIFF* tiff = handle.get();
    const std::uint32_t count =
        TIFFIsTiled(tiff) != 0 ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    for (std::uint32_t chunk = 0; chunk < count; ++chunk) {
      const std::uint64_t length = TIFFGetStrileByteCount(tiff, chunk);
      if (length == 0) break;
      offsets_.push_back(TIFFGetStrileOffset(tiff, chunk));
      file.require(offsets_.back(), length);
      starts_.push_back(starts_.back() + length);
    }
  }

  [[nodiscard]] std::uint64_t size() const override { return starts_.back(); }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    std::size_t done = 0;
    for (auto end = std::ranges::upper_bound(starts_, offset); end != starts_.end() && done < count;
         ++end) {
      const std::size_t part = std::min<std::uint64_t>(count - done, *end - offset - done);
      file_->read(offsets_[end - starts_.begin() - 1] + (offset + done - end[-1]),
                  static_cast<char*>(out) + done, part);
      done += part;
    }
    return done;
  }

 private:
  const ByteSource* file_;
  std::vector<std::uint64_t> offsets_;
  std::vector<std::uint64_t> starts_{0};
};

}  // namespace

Contents list_pages(const ByteSource& source) {
  const Handle handle(source);
  Contents contents{{Page{}}};
  std::vector<Directory> all{Directory::read(handle)};
  try {
    while (TIFFLastDirectory(handle.get()) == 0) {
      Lane::checkpoint();
      handle.check(TIFFReadDirectory(handle.get()) != 0);
      all.push_back(Directory::read(handle));
    }
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    contents.damage = error.what();
  }
  const Directory* page = all.data();
  for (std::size_t number = 1; number < all.size(); ++number) {
    const Directory& other = all[number];
    if (belongs_to(*page, other, number + 1 < all.size() && all[number + 1].size == other.size))
      continue;
    // After a preview at the very start comes the first page itself.
    const bool follows_preview = page->is_reduced && other.size.area() > page->size.area();
    if (!follows_preview) contents.pages.push_back({other.offset, static_cast<int>(number)});
    page = &other;
  }
  return contents;
}

std::string fingerprint_of(const ByteSource& source, const Page& page) {
  return imaging::fingerprint_of(Chunks(source, Handle(source, page.offset)));
}

}  // namespace platen::imaging::tiff
