#include "indexer/description/live_access.hpp"

#include <algorithm>

#include "indexer/description/file_names.hpp"
#include "indexer/description/toml_file.hpp"
#include "store/library/names.hpp"
#include "support/descriptors.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using iiif::Access;

constexpr std::size_t most_kept = 16'384;
constexpr std::uint64_t largest_toml = 1 << 20;

/// File systems count time in steps, so a second change within one would leave the same stamp.
constexpr Moment longest_step = 3 * one_second;

AccessRule closed_by(std::string_view path, std::string cause) {
  return {Access::login, 0, true, store::Problem{std::string(path), std::move(cause)},
          std::string(path)};
}

AccessRule closed_by_folder(std::string_view path) {
  return closed_by(path, "the folder cannot be read");
}

bool has_settled(const FileStamp& stamp) {
  return std::abs(now() - (stamp.changed_ns / 1'000'000)) > longest_step;
}

/// Where times are finer than exFAT's 10 ms, a step is a tick of the kernel that writes them.
Moment step_at_most(const FileStamp& stamp) {
  return stamp.changed_ns % 10'000'000 == 0 ? longest_step : 40;
}

}  // namespace

AccessRule AccessRule::of(const store::Description& about, Pixels usual_thumbnails) {
  if (about.is_open()) return {.is_stated = !about.access.empty()};
  return {about.access == "clickthrough" ? Access::clickthrough : Access::login,
          about.open_thumbnails.value_or(usual_thumbnails), true};
}

AccessRule AccessRule::and_also(const AccessRule& other) const {
  if (other.access == Access::open && is_stated) return *this;
  if (access == Access::open) return other;
  return {std::max(access, other.access), std::min(open_thumbnails, other.open_thumbnails), true,
          fault ? fault : other.fault, access >= other.access ? stated_in : other.stated_in};
}

LiveAccess::LiveAccess(const store::Library& library, Pixels usual_thumbnails)
    : library_(&library),
      usual_thumbnails_(usual_thumbnails),
      folders_(most_kept),
      files_(most_kept) {}

AccessRule LiveAccess::of_file(std::string_view path) {
  return by_name(path).and_also(behind_links(path, false));
}

AccessRule LiveAccess::of_book(const store::BookSource& book) {
  if (book.kind == store::BookKind::image && book.holders.empty()) return of_file(book.path);
  const bool is_folder = book.kind == store::BookKind::folder;
  if (book.holders.empty()) return of_place(book.path, is_folder);
  AccessRule rule;
  for (const std::string& holder : book.holders) rule = rule.and_also(of_place(holder, is_folder));
  return rule;
}

AccessRule LiveAccess::of_place(std::string_view path, bool is_folder) {
  return first_stated(is_folder ? access_files_of_folder(path) : access_files_of_container(path))
      .and_also(behind_links(path, is_folder));
}

AccessRule LiveAccess::of_page_toml(const std::string& path) {
  const AccessRule rule = of_toml(path);
  return rule.access == Access::open ? AccessRule{} : rule;
}

AccessRule LiveAccess::of_images_in(std::string_view folder,
                                    const std::function<bool(const std::string&)>& is_own_book) {
  const auto listing = listing_of(folder);
  if (!listing) return closed_by_folder(folder);
  AccessRule rule;
  for (const auto& [image, toml] : listing->of_images) {
    if (!is_own_book(store::join_path(folder, image)))
      rule = rule.and_also(of_page_toml(store::join_path(folder, toml)));
  }
  return rule;
}

AccessRule LiveAccess::behind_links(std::string_view path, bool is_folder) {
  const auto target = library_->link_target(path);
  if (!target) return {};
  return is_folder ? first_stated(access_files_of_folder(*target)) : by_name(*target);
}

AccessRule LiveAccess::by_name(std::string_view file) {
  const std::string extension = store::extension_of(file);
  const std::string name = to_lower(store::name_of(file));
  const std::string folder(store::folder_of(file));
  const bool is_container = store::is_named_as_zip(file) || extension == "pdf";
  AccessRule rule = is_container ? AccessRule{} : first_stated(access_files_of_folder(folder));
  // Only its headers would tell whether a TIFF is a book of its own.
  if (is_container || extension.starts_with("tif") || !item_of_derived(name).empty())
    rule = rule.and_also(first_stated(access_files_of_container(file)));
  const auto listing = listing_of(folder);
  if (!listing) return closed_by_folder(folder);
  for (const std::string& key : toml_keys_of_image(store::name_of(file))) {
    for (auto [named, end] = listing->tomls.equal_range(key); named != end; ++named)
      rule = rule.and_also(of_page_toml(store::join_path(folder, named->second)));
  }
  if (!is_of_any_item(name)) return rule;
  for (const auto& [key, toml] : listing->tomls)
    rule = rule.and_also(of_toml(store::join_path(folder, toml)));
  return rule;
}

AccessRule LiveAccess::first_stated(const std::vector<AccessFile>& files) {
  std::shared_ptr<const Listing> listing;
  const std::string* listed = nullptr;
  for (const auto& [folder, key] : files) {
    if (!listed || *listed != folder) listing = listing_of(folder);
    listed = &folder;
    if (!listing) return closed_by_folder(folder);
    AccessRule rule;
    for (auto [named, end] = listing->tomls.equal_range(key); named != end; ++named)
      rule = rule.and_also(of_toml(store::join_path(folder, named->second)));
    if (rule.is_stated) return rule;
  }
  return {};
}

AccessRule LiveAccess::of_toml(const std::string& path) {
  try {
    const auto file = library_->open_file(path);
    if (!file) return closed_by(path, "it cannot be opened");
    if (file->size() > largest_toml) return closed_by(path, "it is too large");
    const std::string key = file->stamp().text() + path;
    if (const auto known = files_.find(key)) return *known;
    const TomlFile toml = read_toml_file(file->read(0, file->size()));
    const store::Description about{.access = toml.access, .open_thumbnails = toml.open_thumbnails};
    AccessRule rule = AccessRule::of(about, usual_thumbnails_);
    if (rule.is_stated) rule.stated_in = path;
    for (const std::string& complaint : toml.complaints) {
      if (!about.is_open() && contains(to_lower(complaint), "access"))
        rule.fault = {path, complaint};
    }
    if (has_settled(file->stamp())) files_.insert(key, std::make_shared<const AccessRule>(rule), 1);
    return rule;
  } catch (const Error& error) {
    if (library_->traits().has_outages && is_transient(error)) throw;
    if (is_out_of_descriptors(error)) throw;
    return closed_by(path, error.what());
  }
}

/// Null if the folder cannot be read. One that is away has none, and the catalogue's word stands.
std::shared_ptr<const LiveAccess::Listing> LiveAccess::listing_of(std::string_view folder) {
  auto listing = std::make_shared<Listing>();
  if (only_files_) {
    for (const std::string& path : *only_files_) {
      const auto key =
          store::folder_of(path) == folder ? toml_key_of(store::name_of(path)) : std::nullopt;
      if (key) listing->tomls.emplace(*key, store::name_of(path));
    }
    return listing;
  }
  const auto stamp = library_->stamp_of_folder(folder);
  if (!stamp) return listing;
  const std::string key = stamp->text() + std::string(folder);
  auto known = folders_.find(key);
  if (known && known->is_final) return known;
  // Timed from here, a folder that has just changed is trusted sooner, whatever its server's clock.
  const Moment start = uptime();
  listing->first_seen = known ? known->first_seen : start;
  listing->is_final = has_settled(*stamp) || start - listing->first_seen > step_at_most(*stamp);
  const auto names = library_->names_in(folder);
  if (!names) return nullptr;
  for (const std::string& name : *names) {
    if (auto own = toml_key_of(name)) listing->tomls.emplace(std::move(*own), name);
  }
  for (const std::string& name : *names) {
    if (listing->tomls.size() == listing->tomls.count("book") || !may_be_image(name)) continue;
    for (const std::string& own : toml_keys_of_image(name)) {
      for (auto [named, end] = listing->tomls.equal_range(own); named != end; ++named)
        listing->of_images.emplace_back(name, named->second);
    }
  }
  folders_.insert(key, listing, 1);
  return listing;
}

}  // namespace platen::indexer
