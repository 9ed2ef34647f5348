#include "imaging/tiles/tile_reader.hpp"

#include "imaging/jpeg/reader.hpp"
#include "support/error.hpp"

namespace platen::imaging {
namespace {

class StoredTileDecoder final : public BlockDecoder {
 public:
  /// The tiles of `factor`, each reduced by `shrink` as it is decoded.
  StoredTileDecoder(std::shared_ptr<const TileFile> file, Pixels factor, Pixels shrink)
      : file_(std::move(file)),
        factor_(factor),
        shrink_(shrink),
        side_(file_->index().policy().tile_size),
        grid_(BlockGrid::regular(file_->index().image().reduced(factor * shrink), {side_, side_})) {
  }

  [[nodiscard]] const BlockGrid& grid() const override { return grid_; }

  [[nodiscard]] Raster decode(const Rect& block) const override {
    Raster raster(block.size(), file_->index().layout());
    decode_part(block, block, raster, 0, 0);
    return raster;
  }

  bool decode_part(const Rect& block, const Rect& part, Raster& out, Pixels x,
                   Pixels y) const override {
    const TileIndex& index = file_->index();
    const auto* entry = index.find(index.tile(factor_, block.x / side_, block.y / side_));
    if (entry == nullptr) fail(Fault::damaged_file, "a tile is missing");
    jpeg::decode_plain(*file_->read(*entry),
                       {shrink_, block.size(), part.moved(-block.x, -block.y)}, out, x, y);
    return true;
  }

 private:
  std::shared_ptr<const TileFile> file_;
  Pixels factor_;
  Pixels shrink_;
  Pixels side_;
  BlockGrid grid_;
};

}  // namespace

StoredImage read_as_master(const std::shared_ptr<const TileFile>& file) {
  const TileIndex& index = file->index();
  StoredImage image{index.layout()};
  const auto add_level = [&](Pixels factor, Pixels shrink) {
    image.levels.push_back({{factor * shrink, index.image().reduced(factor * shrink)},
                            std::make_unique<StoredTileDecoder>(file, factor, shrink)});
  };
  for (const Pixels factor : index.factors()) add_level(factor, 1);
  for (const Pixels shrink : {1, 2, 4, 8}) add_level(2 * index.factors().back(), shrink);
  return image;
}

}  // namespace platen::imaging
