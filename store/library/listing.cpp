#include "store/library/listing.hpp"

#include <algorithm>
#include <span>

#include "store/library/names.hpp"
#include "store/library/sorted_entries.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

using Entry = Library::Entry;

class Walk {
 public:
  Walk(const Library& library, std::size_t limit, const IsHidden& is_hidden)
      : library_(&library), limit_(limit), is_hidden_(&is_hidden) {}

  /// `after` holds the names that lead from this folder to the last image already listed.
  bool visit(const std::string& folder, std::span<const std::string_view> after) {
    Lane::checkpoint();
    const auto real = library_->resolve(folder);
    // A link back to a folder above would never end.
    if (!real || std::ranges::count(ancestors_, *real) > 0) return false;
    const auto entries = sorted_entries(*library_, folder);
    if (!entries) return false;

    const Entry last = after.empty() ? Entry{} : Entry{std::string(after[0]), after.size() > 1};
    const auto first =
        after.empty() ? entries->begin() : std::ranges::lower_bound(*entries, last, comes_before);
    ancestors_.push_back(*real);
    for (const Entry& entry : std::span(first, entries->end())) {
      if (listing.has_more) break;
      const bool is_last = !after.empty() && !comes_before(last, entry);
      if (entry.is_folder) {
        visit(join_path(folder, entry.name), after.subspan(is_last ? 1 : after.size()));
      } else if (!is_last) {
        offer(join_path(folder, entry.name));
      }
    }
    ancestors_.pop_back();
    return true;
  }

  Listing listing;

 private:
  void offer(std::string path) {
    if (!library_->is_image(path) || (*is_hidden_)(path)) return;
    listing.has_more = listing.images.size() == limit_;
    if (!listing.has_more) listing.images.push_back(std::move(path));
  }

  const Library* library_;
  std::size_t limit_;
  const IsHidden* is_hidden_;
  std::vector<std::filesystem::path> ancestors_;
};

}  // namespace

std::vector<std::string> list_folders(const Library& library, std::string_view folder) {
  std::vector<std::string> paths;
  const auto entries = library.resolve(folder) ? sorted_entries(library, folder) : nullptr;
  if (!entries) return paths;
  for (auto entry = std::ranges::lower_bound(*entries, true, {}, &Entry::is_folder);
       entry != entries->end(); ++entry) {
    paths.push_back(join_path(folder, entry->name));
  }
  return paths;
}

Listing list_images(const Library& library, std::string_view folder, std::string_view after,
                    std::size_t limit, const IsHidden& is_hidden) {
  std::vector<std::string_view> names;
  if (!after.empty()) {
    const std::string prefix = join_path(folder, "");
    if (!after.starts_with(prefix)) {
      fail(Fault::bad_request, "The parameter after must be a path inside the folder.");
    }
    names = split(after.substr(prefix.size()), '/');
  }
  Walk walk(library, limit, is_hidden);
  if (!walk.visit(std::string(folder), names)) {
    fail(Fault::not_found, "There is no folder \"{}\" in the library.", printable(folder));
  }
  return std::move(walk.listing);
}

}  // namespace platen::store
