#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "support/geometry.hpp"

// The files that a book's pack holds for a page.
namespace platen::store {

struct TileRecipe {
  Pixels tile_size = 0;
  int jpeg_quality = 0;

  bool operator==(const TileRecipe&) const = default;
};

struct StoredTiles {
  std::string path;  ///< In the pack. Empty if there are none.
  std::string sha256;
  std::uint64_t bytes = 0;
  std::int64_t changed_ns = 0;  ///< Of the file, when it was last seen whole.
  std::string source_sha256;
  int source_number = 0;
  TileRecipe recipe;

  bool operator==(const StoredTiles&) const = default;
};

struct StoredFile {
  std::string path;  ///< In the pack. Empty if there is none.
  std::string sha256;
  std::uint64_t bytes = 0;

  bool operator==(const StoredFile&) const = default;
};

struct StoredText {
  std::string source;   ///< As text.sources names it. Empty if none had text.
  int confidence = -1;  ///< The mean, in per cent; -1 if unknown.
  std::int64_t words = 0;
  std::int64_t characters = 0;
  std::int64_t pictures = 0;  ///< That it marks or describes.
  std::string excerpt;
  StoredFile file;
  StoredFile original;
  std::vector<std::string> available;  ///< The formats of the supplied files.
  std::string recipe;                  ///< The settings that it was chosen under.
  std::string made_from;  ///< For recognised text: the engine's configuration and the image.

  bool operator==(const StoredText&) const = default;
};

/// How the page images for other tools are made.
struct ImageRecipe {
  int quality = 0;   ///< 0 if there are none.
  int dpi = 0;       ///< 0 keeps each scan's.
  int rotation = 0;  ///< Degrees clockwise.
  bool deskews = false;
  bool binarises = false;
  bool is_read = false;  ///< Tesseract reads these, and not the masters.

  bool operator==(const ImageRecipe&) const = default;
};

struct PageImage {
  std::string sha256;
  std::uint64_t bytes = 0;
  std::string source_sha256;
  std::string fingerprint;
  ImageRecipe recipe;
  Size size;
  int dpi = 0;      ///< 0 if the scan's is unknown.
  double skew = 0;  ///< Degrees that it has been turned clockwise, to make its lines level.
  /// The page's (x, y) lies at (ax + by + c, dx + ey + f).
  std::array<double, 6> from_page{};

  bool operator==(const PageImage&) const = default;
};

}  // namespace platen::store
