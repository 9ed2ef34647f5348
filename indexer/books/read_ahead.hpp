#pragma once

#include <functional>
#include <memory>

#include "support/io/byte_source.hpp"

namespace platen::indexer {

/// Listing a page takes several small reads, and over a network each is mostly waiting. So this
/// brings those bytes into the cache for some pages at once. `open(i)`, which may give null, is
/// called on several threads, for `i` from `first` and below `end`. A failure is left for the real
/// read to meet.
void read_ahead(std::size_t first, std::size_t end,
                const std::function<std::shared_ptr<const ByteSource>(std::size_t)>& open);

}  // namespace platen::indexer
