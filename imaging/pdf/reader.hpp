#pragma once

#include <memory>

#include "imaging/masters/reader.hpp"
#include "imaging/pdf/document.hpp"

namespace platen::imaging::pdf {

struct OpenPage {
  std::shared_ptr<const ByteSource> source;  ///< What `image` refers to.
  StoredImage image;
};

/// A plain scan is read where it lies in the file. Poppler's pdftoppm draws any other page.
OpenPage read(const std::shared_ptr<const StampedSource>& file, const Page& page);

}  // namespace platen::imaging::pdf
