#pragma once

#include <string_view>

#include "store/books/records.hpp"

namespace platen::indexer {

/// Adds what an Internet Archive _meta.xml says to `about`, and returns the dpi of the scans, or 0.
/// Throws Fault::damaged_file.
int read_archive_meta(std::string_view xml, store::Description& about);

}  // namespace platen::indexer
