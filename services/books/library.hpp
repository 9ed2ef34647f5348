#pragma once

#include <string>
#include <vector>

#include "services/listing.hpp"
#include "services/permitted.hpp"

// The library as a whole, and its files.
namespace platen::services {

struct LibraryStatus {
  bool is_indexing = false;  ///< Whether this process has an indexer.
  bool has_work = false;
  std::string obstacle;  ///< Why the indexer cannot go on; usually empty.
  store::Tally tally;
  std::vector<store::Problem> problems;  ///< Folders that cannot be read.
};

LibraryStatus library_status(const Context& context, const Principal& principal);

/// Throws Fault::busy, with the cause, if this server should not be sent requests at the moment.
void require_ready(const Context& context);

struct FolderRequest : ListRequest<> {
  std::string folder;
  bool wants_folders = true;
};

/// Paths in the library, whether or not they are in the catalogue.
struct FolderListing {
  std::vector<std::string> folders;
  Listing<std::string> images;
};

FolderListing list_folder(const Context& context, const Principal& principal,
                          const FolderRequest& request);

}  // namespace platen::services
