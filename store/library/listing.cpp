#include "store/library/listing.hpp"

#include <algorithm>
#include <span>

#include "store/library/names.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

using Entry = Library::Entry;

bool comes_before(const Entry& a, const Entry& b) {
  return a.is_folder != b.is_folder ? b.is_folder : natural_less(a.name, b.name);
}

class Walk {
 public:
  Walk(const Library& library, std::size_t limit) : library_(&library), limit_(limit) {}

  /// `after` holds the names that lead from this folder to the last image already listed.
  bool visit(const std::string& folder, std::span<const std::string_view> after) {
    Lane::checkpoint();
    const auto real = library_->resolve(folder);
    // A link back to a folder above would never end.
    if (!real || std::ranges::count(ancestors_, *real) > 0) return false;
    auto entries = library_->entries(folder);
    if (!entries) return false;
    std::ranges::sort(*entries, comes_before);

    const Entry last = after.empty() ? Entry{} : Entry{std::string(after[0]), after.size() > 1};
    const bool is_top = ancestors_.empty();
    ancestors_.push_back(*real);
    for (const Entry& entry : *entries) {
      if (is_top && entry.is_folder) listing.folders.push_back(join_path(folder, entry.name));
      if (listing.has_more || (!after.empty() && comes_before(entry, last))) continue;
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
    if (!library_->is_image(path)) return;
    listing.has_more = listing.images.size() == limit_;
    if (!listing.has_more) listing.images.push_back(std::move(path));
  }

  const Library* library_;
  std::size_t limit_;
  std::vector<std::filesystem::path> ancestors_;
};

}  // namespace

Listing list_images(const Library& library, std::string_view folder, std::string_view after,
                    std::size_t limit) {
  std::vector<std::string_view> names;
  if (!after.empty()) {
    const std::string prefix = join_path(folder, "");
    if (!after.starts_with(prefix)) {
      fail(Fault::bad_request, "The parameter after must be a path inside the folder.");
    }
    names = split(after.substr(prefix.size()), '/');
  }
  Walk walk(library, limit);
  if (!walk.visit(std::string(folder), names)) {
    fail(Fault::not_found, "There is no folder \"{}\" in the library.", printable(folder));
  }
  return std::move(walk.listing);
}

}  // namespace platen::store
