#pragma once

#include <optional>

#include "indexer/worker/worker.hpp"

// The `articles` step: page facts, and then issues and articles. A book is due whenever its pack
// has been sealed with another manifest than the last run has read.
namespace platen::indexer {

/// Books that are due, and for which nothing else is under way: a few more than there are workers.
std::vector<std::string> books_to_segment(const Context& context);

/// Without a worker it runs in this process. With `options` it runs even if the book is not due,
/// and later runs keep them. False if another is at it. A failure is recorded with the book.
bool segment_book(const Context& context, const std::string& book_id, Worker* worker,
                  const std::optional<store::Segmenting>& options = {});

/// Has it run again if its file is lost, its method is out of date, or it failed and `retries`.
void check_segmentation(const Context& context, const std::string& book_id, bool retries);

}  // namespace platen::indexer
