#include "store/library/library_bucket.hpp"

#include <algorithm>

#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

constexpr std::size_t objects_kept = 65'536;
constexpr std::size_t listed_names_kept = 262'144;
constexpr std::size_t most_completions = 100;
constexpr std::size_t longest_key =
    1020;  // S3 allows 1024 bytes, and a slash or a stop may follow.

std::uint64_t number_for(std::string_view text) {
  return std::stoull(sha256_hex(text).substr(0, 15), nullptr, 16);
}

}  // namespace

LibraryBucket::LibraryBucket(s3::Location root, Moment freshness)
    : root_(std::move(root)),
      freshness_(freshness),
      objects_(objects_kept),
      listings_(listed_names_kept) {}

bool LibraryBucket::is_empty() const {
  const auto [objects, folders] = s3::client().list(root_, s3::Client::Depth::one_level, "", 2);
  return objects.empty() && folders.empty();
}

void LibraryBucket::hide(const std::filesystem::path& folder) {
  if (!s3::is_url(folder.native())) return;
  hidden_ = s3::Location::of(folder.native());
  if (hidden_->holds(root_))
    fail(Fault::bad_setting, "packs.bucket must not hold the library, as {} does", hidden_->url());
}

bool LibraryBucket::may_serve(std::string_view path) const {
  const s3::Location location = root_ / path;
  return path.empty() ||
         (is_plain_path(path) && is_utf8(path) && location.key.size() <= longest_key &&
          !(hidden_ && hidden_->holds(location)));
}

std::shared_ptr<const StampedSource> LibraryBucket::open_file(std::string_view path) const {
  if (path.empty() || !may_serve(path)) return nullptr;
  const auto look = [&](const Sighting* before) -> ExpiringCache<Sighting>::Made {
    Sighting seen{s3::client().find(root_ / path), std::make_shared<std::atomic<bool>>()};
    if (!seen.object) return {seen, std::min(freshness_, one_second)};
    // Masters that are open share the flag.
    if (before != nullptr && before->object && before->object->stamp() == seen.object->stamp()) {
      seen.has_changed = before->has_changed;
      *seen.has_changed = false;
    }
    return {seen, freshness_};
  };
  const auto seen = objects_.get(std::string(path), look,
                                 [](const Sighting& known) { return known.has_changed->load(); });
  return seen->object ? s3::open(*seen->object, seen->has_changed) : nullptr;
}

Library::Contents LibraryBucket::list(std::string_view folder, std::string_view start,
                                      std::size_t enough) const {
  const s3::Location location = root_ / folder;
  const auto listing = s3::client().list(location, s3::Client::Depth::one_level, start, enough);
  Contents contents;
  std::string all_names;
  const auto name_in = [&](const s3::Location& entry) -> std::optional<std::string> {
    if (!entry.key.starts_with(location.prefix())) return std::nullopt;
    std::string name = entry.key.substr(location.prefix().size());
    if (is_passed_over(name)) contents.passed_over.push_back(name);
    if (name.empty() || !may_serve(join_path(folder, name))) return std::nullopt;
    all_names += name + '/';
    return name;
  };
  for (const s3::Object& object : listing.objects) {
    if (auto name = name_in(object.location))
      contents.files.push_back({std::move(*name), object.stamp()});
  }
  for (const s3::Location& below : listing.folders) {
    if (auto name = name_in(below)) contents.folders.push_back(std::move(*name));
  }
  contents.stamp = {number_for(location.key), number_for(all_names)};
  return contents;
}

Library::Contents LibraryBucket::examine(std::string_view folder) const {
  if (!may_serve(folder)) fail(Fault::not_found, "there is no such folder");
  return list(folder, "", SIZE_MAX);
}

std::shared_ptr<const Library::Contents> LibraryBucket::recent_listing(
    std::string_view folder, std::string_view start) const {
  const auto look = [&](const Contents* /*before*/) -> ExpiringCache<Contents>::Made {
    const Moment began = uptime();
    Contents contents = may_serve(folder)
                            ? list(folder, start, start.empty() ? SIZE_MAX : most_completions)
                            : Contents{};
    const std::size_t names = contents.files.size() + contents.folders.size();
    // A huge folder is listed no more than a twentieth of the time.
    const Moment lasts = names > 1000 ? std::max(freshness_, 20 * (uptime() - began)) : freshness_;
    return {std::move(contents), names == 0 ? std::min(lasts, one_second) : lasts, names + 1};
  };
  return listings_.get(fmt::format("{}/{}", folder, start), look);
}

std::optional<std::vector<Library::Entry>> LibraryBucket::entries(std::string_view folder) const {
  const auto contents = recent_listing(folder);
  std::vector<Entry> found;
  for (const File& file : contents->files) found.push_back({file.name});
  for (const std::string& name : contents->folders) found.push_back({name, true});
  return found.empty() && !folder.empty() ? std::nullopt : std::optional(std::move(found));
}

std::optional<std::filesystem::path> LibraryBucket::resolve(std::string_view path) const {
  const auto contents = recent_listing(path);
  if (!path.empty() && contents->files.empty() && contents->folders.empty()) return std::nullopt;
  return (root_ / path).url();
}

std::optional<FileStamp> LibraryBucket::stamp_of_folder(std::string_view folder) const {
  return recent_listing(folder)->stamp;
}

std::optional<std::vector<std::string>> LibraryBucket::names_in(std::string_view folder) const {
  const auto contents = recent_listing(folder);
  std::vector<std::string> names(contents->files.size());
  std::ranges::transform(contents->files, names.begin(), &File::name);
  names.insert(names.end(), contents->folders.begin(), contents->folders.end());
  return names;
}

std::vector<std::string> LibraryBucket::completions_of(std::string_view id) const {
  std::vector<std::string> paths;
  if (!may_serve(id)) return paths;
  const auto contents = recent_listing(folder_of(id), std::string(name_of(id)) + '.');
  for (const File& file : contents->files) {
    if (stem_of(file.name) == name_of(id)) paths.push_back(join_path(folder_of(id), file.name));
  }
  std::ranges::stable_sort(paths, {}, [](const std::string& path) {
    return master_extension_rank(path).value_or(SIZE_MAX);
  });
  return paths;
}

/// Only accents may be spelt in another way.
bool LibraryBucket::is_worth_searching(std::string_view id) const {
  return std::ranges::any_of(id, [](unsigned char c) { return c >= 0x80; });
}

}  // namespace platen::store
