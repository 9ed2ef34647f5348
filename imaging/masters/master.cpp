#include "imaging/masters/master.hpp"

#include <fmt/core.h>

#include "support/process/descriptor_limit.hpp"

namespace platen::imaging {
namespace {

/// A level of this size is quick to decode whole and resample, so no coarser one is made.
constexpr Pixels small_side = 512;

/// Every unpacked master holds a file open; this bounds their number even where many are allowed.
constexpr std::size_t least_unpacked_cost = std::size_t{8} << 20;

constexpr std::size_t block_overhead = 256;

/// At least `least`, and a whole and even number of the grid's first block.
Pixels chunk_side(const std::vector<Pixels>& cuts, Pixels least) {
  const Pixels block = std::min(cuts[1], 2 * least);
  const Pixels step = block % 2 == 0 ? block : 2 * block;
  return ceil_div(least, step) * step;
}

}  // namespace

Master::Master(std::shared_ptr<const ByteSource> source, StoredImage stored, std::string version,
               PixelCaches& caches)
    : source_(std::move(source)),
      version_(std::move(version)),
      caches_(&caches),
      stored_(std::move(stored)) {
  for (const StoredLevel& level : stored_.levels) levels_.push_back(level.geometry);
  while (levels_.back().size.longer_side() > small_side) {
    levels_.push_back({levels_.back().factor * 2, levels_.back().size.reduced(2)});
  }
  for (const iiif::Level& level : levels_) {
    unpacked_grids_.push_back(BlockGrid::regular(level.size, {256, 256}));
  }
}

const BlockDecoder* Master::block_decoder(std::size_t level) const {
  return level < stored_.levels.size() ? stored_.levels[level].blocks.get() : nullptr;
}

const BlockGrid& Master::grid(std::size_t level) const {
  const BlockDecoder* decoder = block_decoder(level);
  return decoder != nullptr ? decoder->grid() : unpacked_grids_[level];
}

std::optional<std::string> Master::stored_jpeg(std::size_t level, const Rect& window) const {
  const BlockDecoder* decoder = block_decoder(level);
  return decoder != nullptr ? decoder->stored_jpeg(window) : std::nullopt;
}

bool Master::must_unpack(std::size_t level) const {
  if (block_decoder(level) != nullptr) return false;
  const auto unpacked = caches_->unpacked.find(version_);
  return !unpacked || !unpacked->is_filled(level);
}

Raster Master::read(std::size_t level, const Rect& window, Blocks blocks) const {
  const Size size = levels_[level].size;
  const Rect inside = window
                          .moved(std::min<Pixels>(size.width - 1 - window.x, 0),
                                 std::min<Pixels>(size.height - 1 - window.y, 0))
                          .clipped_to(Rect::of(size));
  Raster pixels = read_inside(level, inside, blocks);
  if (inside.size() == window.size()) return pixels;
  Raster extended(window.size(), layout());
  extended.paste(pixels, 0, 0);
  extended.extend_from(inside.size());
  return extended;
}

Raster Master::read_inside(std::size_t level, const Rect& window, Blocks blocks) const {
  if (block_decoder(level) != nullptr) return read_blocks(level, window, blocks);
  const auto unpacked = unpacked_levels();
  unpack(level, *unpacked);
  return unpacked->read(level, window);
}

Raster Master::read_blocks(std::size_t level, const Rect& window, Blocks blocks) const {
  const BlockDecoder& decoder = *block_decoder(level);
  const std::vector<Rect> touched = decoder.grid().blocks_touching(window);
  Raster pixels(window.size(), layout());
  Lane::parallel_for(touched.size(), [&](std::size_t index) {
    Lane::checkpoint();
    const Rect& block = touched[index];
    const auto decode = [&] {
      const auto decoded = std::make_shared<const Raster>(decoder.decode(block));
      return OnceCache<const Raster>::Made{decoded, decoded->bytes() + block_overhead};
    };
    const std::string key = fmt::format("{} {} {} {}", version_, level, block.x, block.y);
    auto decoded = caches_->blocks.find(key);
    const Rect part = block.clipped_to(window);
    const bool is_worth_keeping = blocks == Blocks::share && caches_->blocks.capacity() > 0 &&
                                  4 * part.size().area() > 3 * block.size().area();
    if (!decoded && !is_worth_keeping &&
        decoder.decode_part(block, part, pixels, part.x - window.x, part.y - window.y)) {
      return;
    }
    if (!decoded && blocks == Blocks::share) decoded = caches_->blocks.get(key, decode);
    if (!decoded) decoded = decode().value;
    pixels.paste(*decoded, block.x - window.x, block.y - window.y);
  });
  return pixels;
}

std::shared_ptr<UnpackedLevels> Master::unpacked_levels() const {
  return caches_->unpacked.get(version_, [this] {
    keep_within(DescriptorShare::scratch_files, caches_->unpacked,
                [](const auto&) { return true; });
    std::size_t cost = 0;
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      if (block_decoder(level) == nullptr) cost += layout().bytes(levels_[level].size.area());
    }
    return OnceCache<UnpackedLevels>::Made{
        std::make_shared<UnpackedLevels>(caches_->scratch_folder, levels_, layout()),
        std::max(cost, least_unpacked_cost)};
  });
}

void Master::unpack(std::size_t level, UnpackedLevels& unpacked) const {
  unpacked.fill_once(level, [&] {
    // This can take seconds, and tiles of other masters should not queue behind it.
    const Lane::SlotLoan loan;
    if (level < stored_.levels.size()) {
      stored_.levels[level].stream->decode([&](Pixels y, const std::uint8_t* row) {
        Lane::checkpoint();
        unpacked.write(level, {0, y, levels_[level].size.width, 1}, row);
      });
      return;
    }
    const std::size_t finer = level - 1;
    const bool has_blocks = block_decoder(finer) != nullptr;
    if (!has_blocks) unpack(finer, unpacked);
    const Size size = levels_[finer].size;
    const Size chunk{chunk_side(grid(finer).x_cuts, 2048), chunk_side(grid(finer).y_cuts, 512)};
    for (const Rect& window : BlockGrid::regular(size, chunk).blocks_touching(Rect::of(size))) {
      Lane::checkpoint();
      const Raster half =
          (has_blocks ? read_blocks(finer, window, Blocks::discard) : unpacked.read(finer, window))
              .halved();
      unpacked.write(level, Rect::of(half.size()).moved(window.x / 2, window.y / 2), half.at(0, 0));
    }
  });
}

}  // namespace platen::imaging
