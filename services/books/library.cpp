#include "services/books/library.hpp"

#include "services/access/book_restrictions.hpp"
#include "services/background_work.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/library/listing.hpp"
#include "support/error.hpp"

namespace platen::services {

LibraryStatus library_status(const Context& context, const Principal& principal) {
  require(principal, Action::describe);
  LibraryStatus status{.is_indexing = context.background->is_indexing(),
                       .obstacle = context.background->obstacle()};
  // The cause may name folders of the server.
  if (!status.obstacle.empty() && !may(principal, Action::administer))
    status.obstacle = "the server's log has the cause";
  context.read([&](const store::Snapshot& now) {
    store::each_open_job(now, [&](const store::Job&) {
      status.has_work = true;
      return false;
    });
    status.tally = store::tally_of(now, store::library_tally);
    status.problems = store::catalogue_state_of(now).problems;
  });
  return status;
}

void require_ready(const Context& context) {
  const std::int64_t pages = context.read(
      [](const store::Snapshot& now) { return store::tally_of(now, store::library_tally).pages; });
  const store::cluster::Follower* follower = context.background->follower();
  if (const std::string cause = follower ? follower->why_unready() : ""; !cause.empty())
    fail(Fault::busy, "This node is not ready: {}.", cause);
  if (context.library->is_empty() && pages > 0)
    fail(Fault::busy, "The library's folder is empty, as if unmounted.");
}

FolderListing list_folder(const Context& context, const Principal& principal,
                          const FolderRequest& request) {
  require(principal, Action::describe);
  store::Listing found = store::list_images(
      *context.library, request.folder, request.after.value_or(""), request.limit,
      [&](const std::string& path) { return context.restrictions->is_left_out({path}); });
  FolderListing listing;
  if (request.wants_folders)
    listing.folders = store::list_folders(*context.library, request.folder);
  if (found.has_more) listing.images.next = found.images.back();
  listing.images.items = std::move(found.images);
  return listing;
}

}  // namespace platen::services
