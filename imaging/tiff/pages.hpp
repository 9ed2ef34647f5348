#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen::imaging::tiff {

/// Where a page of a TIFF starts.
struct Page {
  std::uint64_t offset = 0;  ///< 0 for the first.
  int directory = 0;
};

/// The pages, without the pyramid levels, previews and masks between them. Throws
/// Fault::bad_master.
std::vector<Page> list_pages(const ByteSource& source);

/// As imaging::fingerprint_of, from the page's own compressed pixels.
std::string fingerprint_of(const ByteSource& source, const Page& page);

}  // namespace platen::imaging::tiff
