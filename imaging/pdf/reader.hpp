#pragma once

#include <memory>

#include "imaging/pdf/document.hpp"
#include "imaging/readers/reader.hpp"

namespace platen::imaging::pdf {

struct OpenPage {
  /// `image` reads from this, so keep it as long as that is used.
  std::shared_ptr<const ByteSource> source;
  StoredImage image;
};

/// Opens a PDF's page as an image. A plain scan is read where it lies in the file, and Poppler's
/// pdftoppm draws any other page.
OpenPage read(const std::shared_ptr<const StampedSource>& file, const Page& page);

}  // namespace platen::imaging::pdf
