#include "imaging/tiles/make_tiles.hpp"

#include <cstring>
#include <deque>

#include "imaging/encode/encoders.hpp"
#include "imaging/tiles/tile_file.hpp"
#include "imaging/tiles/wavelet_halver.hpp"
#include "imaging/transform/resample.hpp"

namespace platen::imaging {
namespace {

class RasterRows final : public Rows {
 public:
  explicit RasterRows(const Raster& raster)
      : Rows(raster.size(), raster.layout()), raster_(&raster) {}
  const std::uint8_t* next() override { return raster_->at(0, row_++); }

 private:
  const Raster* raster_;
  Pixels row_ = 0;
};

/// Encodes one scale factor as its rows come: as tiles, and as a whole page.
class LevelWriter {
 public:
  LevelWriter(const Master& master, const RenderOptions& options, TileFileWriter& file,
              Pixels factor)
      : master_(&master),
        quality_(options.quality),
        scratch_folder_(options.scratch_folder),
        file_(&file),
        factor_(factor),
        side_(file.index().policy().tile_size),
        size_(file.index().whole(factor).size),
        strip_({size_.width, std::min(side_, size_.height)}, file.index().layout()),
        whole_bytes_(Spool::in(scratch_folder_)) {
    if (size_.longer_side() > side_ && file.index().policy().allows(size_)) {
      whole_.emplace(size_, strip_.layout(), quality_, whole_bytes_);
    }
  }

  void add_row(const std::uint8_t* pixels) {
    std::memcpy(strip_.at(0, rows_ % side_), pixels, strip_.layout().bytes(size_.width));
    ++rows_;
    if (rows_ % side_ == 0 || rows_ == size_.height) write_strip();
  }

  /// Takes the pixels tile by tile, just as a viewer's requests would get them from the master.
  void render_from_master(const RenderOptions& options) {
    while (rows_ < size_.height) {
      for (Pixels column = 0; column * side_ < size_.width; ++column) {
        const RowsPointer tile =
            render_rows(*master_, file_->index().tile(factor_, column, rows_ / side_), options);
        for (Pixels y = 0; y < tile->size().height; ++y) {
          std::memcpy(strip_.at(column * side_, y), tile->next(), tile->row_bytes());
        }
      }
      rows_ = std::min(rows_ + side_, size_.height);
      write_strip();
    }
  }

 private:
  void write_strip() {
    const Pixels row = (rows_ - 1) / side_;
    for (Pixels column = 0; column * side_ < size_.width; ++column) {
      const iiif::Plan plan = file_->index().tile(factor_, column, row);
      file_->add(plan, encode(plan, column * side_));
    }
    if (size_.longer_side() <= side_) write_thumbnails();
    if (!whole_) return;
    for (Pixels y = 0; y < rows_ - (row * side_); ++y) whole_->add_row(strip_.at(0, y));
    if (rows_ == size_.height) file_->add(file_->index().whole(factor_), whole_bytes_);
  }

  /// The strip of the coarsest level is the whole page.
  void write_thumbnails() {
    const Rect page = Rect::of(file_->index().image());
    for (const Size size : file_->index().thumbnails()) {
      const iiif::Plan plan{page, size};
      if (!size.fits_in(size_)) {
        file_->add(plan, render(*master_, plan, {quality_, Blocks::share, scratch_folder_}));
        continue;
      }
      // The half size is a level, whose last pixels may reach past the page.
      const bool is_level = size == size_.reduced(2);
      const Rect area =
          is_level ? Rect::of({2 * factor_ * size.width, 2 * factor_ * size.height}) : page;
      Spool bytes = Spool::in(scratch_folder_);
      write_jpeg(*resample(std::make_unique<RasterRows>(strip_), area, factor_, size), quality_,
                 bytes);
      file_->add(plan, bytes);
    }
  }

  [[nodiscard]] Spool encode(const iiif::Plan& plan, Pixels left) const {
    if (auto embedded = embedded_jpeg(*master_, plan)) return Spool::holding(std::move(*embedded));
    Spool bytes = Spool::in(scratch_folder_);
    JpegWriter writer(plan.size, strip_.layout(), quality_, bytes);
    for (Pixels y = 0; y < plan.size.height; ++y) writer.add_row(strip_.at(left, y));
    return bytes;
  }

  const Master* master_;
  int quality_;
  std::filesystem::path scratch_folder_;
  TileFileWriter* file_;
  Pixels factor_;
  Pixels side_;
  Size size_;
  Raster strip_;
  Pixels rows_ = 0;
  Spool whole_bytes_;
  std::optional<JpegWriter> whole_;
};

const Wavelet* usable_wavelet(const StoredImage& image) {
  const bool is_plain = !image.layout.alpha && image.orientation == Orientation{};
  return image.wavelet && is_plain ? &*image.wavelet : nullptr;
}

/// The full size, and as many levels as follow from it by the wavelet. Returns their number.
std::size_t write_finest_levels(const Master& master, RenderOptions options, TileFileWriter& file) {
  const std::vector<Pixels>& factors = file.index().factors();
  const Wavelet* wavelet = usable_wavelet(master.stored());
  const std::size_t count = wavelet ? std::min(factors.size(), master.stored().levels.size()) : 1;
  std::deque<LevelWriter> levels;
  while (levels.size() < count) levels.emplace_back(master, options, file, factors[levels.size()]);
  std::unique_ptr<WaveletHalver> halver;
  if (wavelet && count > 1) {
    halver = WaveletHalver::make(
        *wavelet, master.layout(), count - 1,
        [&](std::size_t level, const std::uint8_t* pixels) { levels[level].add_row(pixels); });
  }

  options.blocks = Blocks::discard;
  const RowsPointer rows = render_rows(master, file.index().whole(1), options);
  for (Pixels y = 0; y < rows->size().height; ++y) {
    const std::uint8_t* pixels = rows->next();
    levels[0].add_row(pixels);
    if (halver) halver->add_row(pixels);
  }
  return count;
}

}  // namespace

void make_tiles(const Master& master, Pixels tile_size, const RenderOptions& options,
                std::function<void(std::string_view)> write) {
  TileFileWriter file({master.size(), {master.layout().colours}, tile_size}, std::move(write));
  const std::vector<Pixels>& factors = file.index().factors();
  for (std::size_t level = write_finest_levels(master, options, file); level < factors.size();
       ++level) {
    LevelWriter(master, options, file, factors[level]).render_from_master(options);
  }
  file.finish();
}

std::size_t block_cache_for_tiles(const StoredImage& image, Pixels tile_size) {
  constexpr Pixels tallest_usual_block = 1536;
  const Pixels length = image.levels.front().geometry.size.longer_side();
  return image.layout.bytes(length * (tallest_usual_block + tile_size));
}

}  // namespace platen::imaging
