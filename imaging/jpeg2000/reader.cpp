#include "imaging/jpeg2000/reader.hpp"

#include <algorithm>

#include "imaging/jpeg2000/boxes.hpp"
#include "imaging/jpeg2000/coding_style.hpp"
#include "imaging/jpeg2000/decoder.hpp"
#include "imaging/jpeg2000/tile_slice.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

/// A block is a whole tile where that is small enough, and otherwise a window of about this side.
/// Smaller windows decode too many code-blocks twice, at their margins; larger ones delay the first
/// tile.
constexpr Pixels window_side = 1024;

/// What OpenJPEG keeps for each code-block, decoded or not.
constexpr std::size_t bytes_per_code_block = 512;
constexpr Pixels most_code_blocks = 4'000'000;

struct File {
  const ByteSource* source;
  Codestream codestream;
  ChannelMapper mapper;
};

/// The cuts along one axis of a level, on which the image runs from `start` to `end`.
std::vector<Pixels> cuts_along(Pixels start, Pixels end, Pixels first_tile_end, Pixels tile_side,
                               Pixels factor) {
  std::vector<Pixels> cuts{0};
  for (Pixels tile_end = first_tile_end; cuts.back() < end - start; tile_end += tile_side) {
    const Pixels cut = std::min(ceil_div(tile_end, factor), end) - start;
    // A remainder of less than half a window joins the window before it.
    for (Pixels inner = ceil_div(cuts.back() + (window_side / 2), window_side) * window_side;
         inner + (window_side / 2) < cut; inner += window_side) {
      cuts.push_back(inner);
    }
    if (cut > cuts.back()) cuts.push_back(cut);
  }
  return cuts;
}

/// Gives the rows of a plane at the level's resolution, repeating subsampled values.
class PlaneRows {
 public:
  PlaneRows(Plane plane, const Component& component, const Rect& area)
      : plane_(std::move(plane)), step_(component.step), area_(area), own_(reduced(area, step_)) {
    if (plane_.size != own_.size()) fail(Fault::bad_master, "a component has the wrong size");
    // A sliver of a tile can have no chroma samples at all.
    const std::int32_t neutral = component.is_signed ? 0 : 1 << (component.bits - 1);
    if (step_ != Size{1, 1}) repeated_.resize(area.width, neutral);
  }

  const std::int32_t* row(Pixels y) {
    if (own_.empty()) return repeated_.data();
    const Pixels own_y = std::max<Pixels>(((area_.y + y) / step_.height) - own_.y, 0);
    const std::int32_t* samples = plane_.samples.get() + (own_y * own_.width);
    if (step_.width == 1) return samples;
    for (Pixels x = 0; x < area_.width; ++x) {
      repeated_[x] = samples[std::max<Pixels>(((area_.x + x) / step_.width) - own_.x, 0)];
    }
    return repeated_.data();
  }

 private:
  Plane plane_;
  Size step_;
  Rect area_;
  Rect own_;
  std::vector<std::int32_t> repeated_;
};

class LevelDecoder final : public BlockDecoder {
 public:
  LevelDecoder(std::shared_ptr<const File> file, int level)
      : file_(std::move(file)), level_(level), image_(at_level(file_->codestream.image, level)) {
    const Rect& tile = file_->codestream.first_tile;
    const Pixels factor = Pixels{1} << level;
    grid_ = {cuts_along(image_.x, image_.right(), tile.right(), tile.width, factor),
             cuts_along(image_.y, image_.bottom(), tile.bottom(), tile.height, factor)};
  }

  [[nodiscard]] const BlockGrid& grid() const override { return grid_; }

  [[nodiscard]] Raster decode(const Rect& block) const override {
    const Rect area = block.moved(image_.x, image_.y);
    const TileSlice slice(*file_->source, file_->codestream, tile_of(area), level_);
    try {
      return decode(slice, area);
    } catch (const Error&) {
      if (slice.dropped_levels() == 0) throw;
    }
    // The slice was cut at an estimate of its length. Only the whole tile shows that it is damaged.
    return decode(TileSlice(*file_->source, file_->codestream, tile_of(area), 0), area);
  }

 private:
  [[nodiscard]] std::size_t tile_of(const Rect& area) const {
    const Rect& first = file_->codestream.first_tile;
    const Pixels column = ((area.x << level_) - first.x) / first.width;
    const Pixels row = ((area.y << level_) - first.y) / first.height;
    return (row * file_->codestream.tile_counts().width) + column;
  }

  [[nodiscard]] Raster decode(const TileSlice& slice, const Rect& area) const {
    const Codestream& codestream = file_->codestream;
    if (slice.code_blocks() > most_code_blocks) {
      fail(Fault::bad_master, "a tile has {} code-blocks, and the limit is {}: encode it in tiles",
           slice.code_blocks(), most_code_blocks);
    }
    const Rect tile = at_level(codestream.tile_area(tile_of(area)), slice.dropped_levels());
    const int reduce = level_ - slice.dropped_levels();
    const bool is_whole_tile = area == at_level(tile, reduce);
    const Rect wanted = is_whole_tile ? tile
                                      : Rect{area.x << reduce, area.y << reduce,
                                             area.width << reduce, area.height << reduce}
                                            .clipped_to(tile);
    // For a window, OpenJPEG keeps the decoded code-blocks and a sparse copy beside the result.
    const std::size_t samples = area.size().area() * codestream.components.size();
    const Lane::Reservation memory(slice.size() + (slice.code_blocks() * bytes_per_code_block) +
                                   (samples * (is_whole_tile ? 5 : 12)));
    return to_raster(linked_decoder().decode(slice, reduce, wanted), area);
  }

  [[nodiscard]] Raster to_raster(std::vector<Plane> planes, const Rect& area) const {
    const std::vector<Component>& components = file_->codestream.components;
    if (planes.size() != components.size()) fail(Fault::bad_master, "a component is missing");
    std::vector<PlaneRows> sources;
    for (std::size_t i = 0; i < planes.size(); ++i) {
      sources.emplace_back(std::move(planes[i]), components[i], area);
    }
    Raster raster(area.size(), file_->mapper.output());
    std::vector<const std::int32_t*> rows(sources.size());
    for (Pixels y = 0; y < area.height; ++y) {
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = sources[i].row(y);
      file_->mapper.convert(rows, raster.at(0, y), area.width);
    }
    return raster;
  }

  std::shared_ptr<const File> file_;
  int level_;
  Rect image_;  ///< On the level's grid.
  BlockGrid grid_;
};

}  // namespace

StoredImage read(const ByteSource& source) {
  const Boxes boxes = read_boxes(source);
  Codestream codestream = read_codestream(source, boxes.codestream);
  ChannelMapper mapper = map_channels(boxes, codestream.components);
  const auto file =
      std::make_shared<const File>(File{&source, std::move(codestream), std::move(mapper)});

  StoredImage image{.layout = file->mapper.output()};
  const int coarsest = fewest_decompositions(file->codestream.header);
  for (int level = 0; level <= coarsest; ++level) {
    const Size size = at_level(file->codestream.image, level).size();
    if (size.area() == 0) break;
    image.levels.push_back({{Pixels{1} << level, size}, std::make_unique<LevelDecoder>(file, level)});
    if (size.area() == 1) break;
  }
  return image;
}

}  // namespace platen::imaging::jpeg2000
