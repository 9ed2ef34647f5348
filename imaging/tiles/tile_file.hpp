#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "imaging/tiles/tile_index.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// A page's stored tiles: a ZIP of JPEGs under their static IIIF paths. Every read is checked
/// against a checksum, and throws Fault::damaged_file if the file is damaged. Thread-safe.
class TileFile {
 public:
  using Entry = TileIndex::Entry;

  /// Reads the index.
  explicit TileFile(std::shared_ptr<const ByteSource> source);

  [[nodiscard]] const TileIndex& index() const { return index_; }

  [[nodiscard]] std::shared_ptr<const ByteSource> read(const Entry& entry) const;
  /// Reads a picture if that needs no waiting. Returns null if the picture is large, damaged, or
  /// not at hand. A picture that was read a moment ago, from an unchanged file, is not copied or
  /// checked again. `entry` must refer to an entry in `index()`, and not to a copy.
  [[nodiscard]] std::shared_ptr<const ByteSource> read_if_ready(const Entry& entry) const;

 private:
  std::shared_ptr<const ByteSource> source_;
  TileIndex index_;
  /// For each entry, the second until which it counts as checked, and as being in the kernel's
  /// cache.
  mutable std::vector<std::atomic<std::int32_t>> trusted_until_;
};

/// Writes a TileFile in one pass. Add every picture, and then call `finish`.
class TileFileWriter {
 public:
  TileFileWriter(TileIndex index, std::function<void(std::string_view)> write)
      : index_(std::move(index)), zip_(std::move(write)) {}

  [[nodiscard]] const TileIndex& index() const { return index_; }
  void add(const iiif::Plan& plan, const ByteSource& jpeg);
  void finish();

 private:
  TileIndex index_;
  ZipWriter zip_;
};

}  // namespace platen::imaging
