#include "imaging/jpeg2000/reader.hpp"

#include <algorithm>

#include "imaging/jpeg2000/boxes.hpp"
#include "imaging/jpeg2000/coding_style.hpp"
#include "imaging/jpeg2000/tile_slice.hpp"
#include "imaging/jpeg2000/worker_pool.hpp"
#include "imaging/readers/decoder_memory.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

/// A block is a whole tile where that is small enough, and otherwise a window of about this side.
/// Smaller windows decode too many code-blocks twice, at their margins; larger ones delay the first
/// tile and take more memory.
constexpr Pixels window_side = 1024;

/// A tile that must be decoded whole gets several threads above this area, and is unpacked rather
/// than cached if it is the only one.
constexpr Pixels large_area = Pixels{2048} * 2048;
constexpr std::size_t most_threads = 8;

constexpr std::size_t bytes_per_code_block = 512;

using TakeSamples = std::function<void(Pixels, const void*)>;

struct File {
  const ByteSource* source;
  Codestream codestream;
  ChannelMapper mapper;
  /// For a window of an HTJ2K tile OpenJPEG gives flat grey, and no error.
  bool has_windows;
};

/// The cuts along one axis of a level, on which the image runs from `start` to `end`.
std::vector<Pixels> cuts_along(Pixels start, Pixels end, Pixels first_tile_end, Pixels tile_side,
                               Pixels factor, bool has_windows) {
  std::vector<Pixels> cuts{0};
  for (Pixels tile_end = first_tile_end; cuts.back() < end - start; tile_end += tile_side) {
    const Pixels cut = std::min(ceil_div(tile_end, factor), end) - start;
    // A remainder of less than half a window joins the window before it.
    for (Pixels inner = ceil_div(cuts.back() + (window_side / 2), window_side) * window_side;
         has_windows && inner + (window_side / 2) < cut; inner += window_side) {
      cuts.push_back(inner);
    }
    if (cut > cuts.back()) cuts.push_back(cut);
  }
  return cuts;
}

/// About what OpenJPEG needs. For a window it keeps the decoded code-blocks and a sparse copy too.
std::size_t memory_for(const Job& job, const TileSlice& slice, bool is_whole_tile) {
  const std::size_t samples = job.pixels.size().area() * job.component_count;
  return slice.size() + (slice.code_blocks() * bytes_per_code_block) +
         (samples * (is_whole_tile ? 4 : 12));
}

class LevelDecoder final : public BlockDecoder, public StreamDecoder {
 public:
  LevelDecoder(std::shared_ptr<const File> file, int level)
      : file_(std::move(file)), level_(level), image_(at_level(file_->codestream.image, level)) {
    const Rect& tile = file_->codestream.first_tile;
    const Pixels factor = Pixels{1} << level;
    grid_ = {
        cuts_along(image_.x, image_.right(), tile.right(), tile.width, factor, file_->has_windows),
        cuts_along(image_.y, image_.bottom(), tile.bottom(), tile.height, factor,
                   file_->has_windows)};
  }

  [[nodiscard]] bool is_one_large_block() const {
    return grid_.x_cuts.size() == 2 && grid_.y_cuts.size() == 2 &&
           image_.size().area() > large_area;
  }

  [[nodiscard]] const BlockGrid& grid() const override { return grid_; }

  [[nodiscard]] Raster decode(const Rect& block) const override {
    const Rect pixels = block.moved(image_.x, image_.y);
    const TileSlice slice(*file_->source, file_->codestream, tile_of(pixels), level_);
    if (slice.coarsest_level() < level_) return halve_finer_level(pixels);
    Raster raster;
    decode_samples(slice, pixels, [&](Pixels y, const void* samples) {
      if (y == 0) raster = Raster(block.size(), file_->mapper.output());
      file_->mapper.convert(samples, raster.at(0, y), block.width);
    });
    return raster;
  }

  void decode(const TakeRow& take) const override {
    Raster row({image_.width, 1}, file_->mapper.output());
    decode_samples(TileSlice(*file_->source, file_->codestream, tile_of(image_), level_), image_,
                   [&](Pixels y, const void* samples) {
                     file_->mapper.convert(samples, row.at(0, 0), image_.width);
                     take(y, row.at(0, 0));
                   });
  }

 private:
  /// `pixels` lies in one tile, on the level's grid.
  [[nodiscard]] std::size_t tile_of(const Rect& pixels) const {
    const Rect& first = file_->codestream.first_tile;
    const Pixels column = ((pixels.x << level_) - first.x) / first.width;
    const Pixels row = ((pixels.y << level_) - first.y) / first.height;
    return (row * file_->codestream.tile_counts().width) + column;
  }

  /// For a tile that has fewer levels than the main header gives.
  [[nodiscard]] Raster halve_finer_level(const Rect& pixels) const {
    const LevelDecoder finer(file_, level_ - 1);
    const Rect tile = at_level(file_->codestream.tile_area(tile_of(pixels)), level_ - 1);
    const Rect wanted =
        Rect{2 * pixels.x, 2 * pixels.y, 2 * pixels.width, 2 * pixels.height}.clipped_to(tile);
    Raster part(wanted.size(), file_->mapper.output());
    part.paste(finer.decode(tile.moved(-finer.image_.x, -finer.image_.y)), tile.x - wanted.x,
               tile.y - wanted.y);
    return part.halved();
  }

  void decode_samples(const TileSlice& slice, const Rect& pixels, const TakeSamples& take) const {
    try {
      decode_slice(slice, pixels, take);
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file || slice.dropped_levels() == 0) throw;
      // The slice was cut at an estimate of its length. Only the whole tile shows real damage.
      decode_slice(TileSlice(*file_->source, file_->codestream, tile_of(pixels), 0), pixels, take);
    }
  }

  void decode_slice(const TileSlice& slice, const Rect& pixels, const TakeSamples& take) const {
    const int reduce = level_ - slice.dropped_levels();
    const bool is_whole_tile = pixels == at_level(slice.area(), reduce);
    const Rect window{pixels.x << reduce, pixels.y << reduce, pixels.width << reduce,
                      pixels.height << reduce};
    const std::vector<Component>& components = file_->codestream.components;
    Job job{.reduce = reduce,
            .area = is_whole_tile ? slice.area() : window.clipped_to(slice.area()),
            .pixels = pixels,
            .component_count = components.size()};
    std::ranges::copy(components, job.component_slots.begin());
    if (pixels.size().area() > large_area) {
      job.threads = static_cast<int>(std::min(available_cores(), most_threads));
    }
    const std::size_t memory = memory_for(job, slice, is_whole_tile);
    const DecoderMemory reservation(memory, MemoryClaim::Taker::helper_process);
    decode_in_worker(job, slice, memory, take);
  }

  std::shared_ptr<const File> file_;
  int level_;
  Rect image_;  ///< On the level's grid.
  BlockGrid grid_;
};

/// Nothing for the rare files whose levels cannot be made again from 8-bit pixels.
std::optional<Wavelet> wavelet_of(const Codestream& codestream) {
  const auto cod = std::ranges::find(codestream.header, COD, &Segment::marker);
  if (cod == codestream.header.end() || codestream.image.x != 0 || codestream.image.y != 0) {
    return std::nullopt;
  }
  const CodingStyle style = CodingStyle::parse(*cod);
  const auto is_plain = [&](const Component& component) {
    return component.step == Size{1, 1} && (component.bits == 8 || !style.is_reversible);
  };
  if (!std::ranges::all_of(codestream.components, is_plain)) return std::nullopt;
  return Wavelet{style.is_reversible, style.mixes_colours,
                 BlockGrid::regular(codestream.image.size(), codestream.first_tile.size())};
}

}  // namespace

StoredImage read(const ByteSource& source) {
  const Boxes boxes = read_boxes(source);
  Codestream codestream = read_codestream(source, boxes.codestream);
  ChannelMapper mapper = map_channels(boxes, codestream.components);
  const bool has_windows = !is_high_throughput(codestream);
  const auto file = std::make_shared<const File>(
      File{&source, std::move(codestream), std::move(mapper), has_windows});

  StoredImage image{.layout = file->mapper.output(),
                    .dpi = boxes.dpi,
                    .pixel_shape = pixel_shape_of(boxes.dpi, boxes.dpi_down)};
  const int decompositions = fewest_decompositions(file->codestream.header);
  // The wavelet's levels hold means of samples. A mean of palette indices is some other colour, and
  // a mean of single bits is again black or white.
  const bool has_true_means = boxes.palette.empty() && file->codestream.components.front().bits > 4;
  const int coarsest = has_true_means ? decompositions : 0;
  for (int level = 0; level <= coarsest; ++level) {
    const Size size = at_level(file->codestream.image, level).size();
    if (size.area() == 0) break;
    StoredLevel& stored = image.levels.emplace_back(StoredLevel{{Pixels{1} << level, size}});
    auto decoder = std::make_unique<LevelDecoder>(file, level);
    if (decoder->is_one_large_block()) {
      stored.stream = std::move(decoder);
    } else {
      stored.blocks = std::move(decoder);
    }
    if (size.area() == 1) break;
  }
  if (has_true_means) image.wavelet = wavelet_of(file->codestream);
  return image;
}

}  // namespace platen::imaging::jpeg2000
