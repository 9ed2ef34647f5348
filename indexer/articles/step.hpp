#pragma once

#include <optional>

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// The step that proposes the types and numbers of a book's pages, and then finds its issues and
/// articles. The catalogue queues a book for it whenever the pack is sealed with another manifest
/// than the last run has read.
const Step* articles_step();

/// Runs that step in this process, for a command that waits for it, and throws if it fails. With
/// `options` it runs even if the book is not queued, and later runs keep them.
void segment_book(const Context& context, const std::string& book_id,
                  const std::optional<store::SegmentationOptions>& options = {});

}  // namespace platen::indexer
