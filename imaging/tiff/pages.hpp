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

struct Contents {
  std::vector<Page> pages;  ///< Without the pyramid levels, previews and masks between them.
  /// Why nothing after these pages can be read; empty if nothing is wrong.
  std::string damage;
};

/// Throws Fault::damaged_file if there is not even a first page.
Contents list_pages(const ByteSource& source);

/// A page's fingerprint, made by imaging::fingerprint_of from the page's own compressed pixels.
std::string fingerprint_of(const ByteSource& source, const Page& page);

}  // namespace platen::imaging::tiff
