#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "support/geometry.hpp"

// The files that a book's pack holds for a page.
namespace platen::store {

/// The settings with which tiles are made.
struct TileRecipe {
  Pixels tile_size = 0;
  int jpeg_quality = 0;

  bool operator==(const TileRecipe&) const = default;
};

/// The file that holds all of a page's tiles, and what it was made from.
struct StoredTiles {
  std::string path;  ///< In the pack. Empty if there are none.
  std::string sha256;
  std::uint64_t bytes = 0;
  std::int64_t changed_ns = 0;  ///< The file's change time when it was last seen undamaged.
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

/// A page's text in the pack, with a summary that can be shown without reading the file.
struct StoredText {
  std::string source;   ///< As the setting text.sources names it. Empty if no source had text.
  int confidence = -1;  ///< The mean, in per cent; -1 if unknown.
  std::int64_t words = 0;
  std::int64_t characters = 0;
  std::int64_t pictures = 0;  ///< How many pictures the text marks or describes.
  std::string excerpt;
  StoredFile file;
  StoredFile original;
  std::vector<std::string> available;  ///< The formats of the supplied files.
  /// The key of the TextRecipe under which the text was chosen.
  std::string recipe;
  std::string made_from;  ///< For recognised text: the engine's configuration and the image.

  bool operator==(const StoredText&) const = default;
};

/// How the page images for other tools are made.
struct ImageRecipe {
  int quality = 0;   ///< 0 if no images are made.
  int dpi = 0;       ///< 0 keeps each scan's resolution.
  int rotation = 0;  ///< Degrees clockwise.
  bool deskews = false;
  bool binarises = false;
  bool is_read = false;  ///< Tesseract reads these images instead of the masters.

  bool operator==(const ImageRecipe&) const = default;
};

/// A JPEG of a page that has been made for other tools, such as OCR engines.
struct PageImage {
  std::string sha256;
  std::uint64_t bytes = 0;
  std::string source_sha256;
  std::string fingerprint;
  ImageRecipe recipe;
  Size size;
  int dpi = 0;      ///< 0 if the scan's resolution is unknown.
  double skew = 0;  ///< Degrees that it has been turned clockwise, to make its lines level.
  /// The matrix a to f: the page's (x, y) lies at (ax + by + c, dx + ey + f) in this image.
  std::array<double, 6> from_page{};

  bool operator==(const PageImage&) const = default;
};

}  // namespace platen::store
