#pragma once

#include <string_view>

#include "indexer/description/fields.hpp"

namespace platen::indexer {

/// What an Internet Archive item's _meta.xml says.
struct ArchiveItem {
  DescriptionFields fields;   ///< Without their origin.
  int dpi = 0;                ///< That of its scans, or 0.
  bool is_of_images = false;  ///< It is a set of pictures, and not a text.
};

/// Throws Fault::damaged_file, naming the line.
ArchiveItem read_archive_item(std::string_view xml);

/// Whether a _meta.xml says that its item is only lent. It also tells for a file that is damaged
/// further on, and never throws.
bool is_restricted_item(std::string_view xml);

}  // namespace platen::indexer
