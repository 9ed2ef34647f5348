#pragma once

#include <optional>

#include "imaging/pictures/grey_image.hpp"
#include "indexer/deliveries/files/file_reader.hpp"

// Whether two files show the same page. A file that cannot be read is like no other.
namespace platen::indexer {

/// An image, or one page of a PDF.
struct PictureSource {
  const LibraryFile* file = nullptr;
  int number = 0;
};

/// From its headers, after it has been turned upright. Nothing if it cannot be read, or if it is
/// one of several pages in a TIFF.
std::optional<Size> size_of_picture(FileReader& reader, PictureSource picture);

/// The forms of a page share the boxes of its words, which would not fit another crop.
bool have_same_shape(Size one, Size other);

/// Decodes both pictures at a small size.
bool look_alike(FileReader& reader, PictureSource one, PictureSource other);

}  // namespace platen::indexer
