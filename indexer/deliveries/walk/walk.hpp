#pragma once

#include <functional>
#include <string>
#include <vector>

#include "indexer/deliveries/files/delivery.hpp"
#include "store/books/records.hpp"
#include "store/library/library.hpp"

namespace platen::indexer {

/// The places where a walk through the library could not see what there is.
struct BlindSpots {
  std::vector<store::Problem> unreadable;  ///< Folders, each with the cause.
  std::vector<std::string> dead_links;
  std::vector<std::string> empty_folders;  ///< On the library's own file system.
};

/// Divides all the library's files into deliveries, by their names alone. It reads folders and the
/// stamps of files, and opens no file. So it needs no events from the file system, and works the
/// same on any mount. A delivery is visited after those in its sub-folders.
BlindSpots walk_deliveries(const store::Library& library,
                           const std::function<void(Delivery)>& visit);

}  // namespace platen::indexer
