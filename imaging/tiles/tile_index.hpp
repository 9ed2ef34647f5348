#pragma once

#include <optional>
#include <string>
#include <vector>

#include "iiif/image/plan.hpp"
#include "imaging/pixels/raster.hpp"
#include "support/zip/zip_writer.hpp"

namespace platen::imaging {

/// Which pictures a page's tile file holds, and where. For each scale factor there are the tiles,
/// row by row, and then the whole page; after them all come the thumbnails. docs/packs.md gives the
/// format.
class TileIndex {
 public:
  using Entry = ZipWriter::Placed;  ///< Of size 0 if the picture is not stored.

  TileIndex(Size image, Layout layout, Pixels tile_size);
  /// Throws Fault::damaged_file.
  static TileIndex parse(std::string_view bytes);
  [[nodiscard]] std::string bytes() const;

  [[nodiscard]] Size image() const { return image_; }
  [[nodiscard]] Layout layout() const { return layout_; }
  /// The tile size, and the limits within which whole pages are stored.
  [[nodiscard]] const iiif::Policy& policy() const { return policy_; }
  [[nodiscard]] const std::vector<Pixels>& factors() const { return factors_; }

  /// The numbers of columns and rows, as a width and a height.
  [[nodiscard]] Size tile_counts(Pixels factor) const;
  [[nodiscard]] iiif::Plan tile(Pixels factor, Pixels column, Pixels row) const;
  [[nodiscard]] iiif::Plan whole(Pixels factor) const;
  /// The whole page at half the smallest listed size, and at the sizes that viewers ask for.
  [[nodiscard]] const std::vector<Size>& thumbnails() const { return thumbnails_; }
  /// A plan for every picture that is stored.
  [[nodiscard]] std::vector<iiif::Plan> plans() const;
  /// The picture's path in a static Image API 3.0 service, which is also its name in the ZIP.
  [[nodiscard]] std::string path_of(const iiif::Plan& plan) const;

  /// Null unless the picture that the plan asks for is stored.
  [[nodiscard]] const Entry* find(const iiif::Plan& plan) const;
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// `plan` is a tile or a whole page.
  void put(const iiif::Plan& plan, Entry entry);

 private:
  TileIndex(Size image, Layout layout, Pixels tile_size, std::vector<Size> thumbnails);
  [[nodiscard]] std::optional<std::size_t> place_of(const iiif::Plan& plan) const;

  Size image_;
  Layout layout_;
  iiif::Policy policy_;
  std::vector<Pixels> factors_;
  std::vector<Size> thumbnails_;
  std::vector<Entry> entries_;
};

}  // namespace platen::imaging
