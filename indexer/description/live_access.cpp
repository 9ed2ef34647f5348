#include "indexer/description/live_access.hpp"

#include <algorithm>

#include "indexer/books/volume.hpp"
#include "indexer/description/book_toml.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;
using iiif::Access;

constexpr AccessRule closed{Access::login, 0, true, true};
constexpr std::size_t most_kept = 16'384;
constexpr std::uint64_t largest_toml = 1 << 20;

/// File systems count time in steps, so a second change within one would leave the same stamp.
constexpr Moment longest_step = 3 * one_second;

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
          is_a_guess || other.is_a_guess};
}

LiveAccess::LiveAccess(const store::Library& library, Pixels usual_thumbnails)
    : library_(&library),
      usual_thumbnails_(usual_thumbnails),
      folders_(most_kept),
      files_(most_kept) {}

AccessRule LiveAccess::of_file(std::string_view path) {
  return by_name(path).and_also(behind_links(path, false));
}

AccessRule LiveAccess::of_book(const store::Binding& book) {
  const bool is_folder = book.kind == store::BookKind::folder;
  return first_stated(is_folder ? access_files_of_folder(book.path)
                                : access_files_of_container(book.path))
      .and_also(behind_links(book.path, is_folder));
}

AccessRule LiveAccess::behind_links(std::string_view path, bool is_folder) {
  if (library_->is_bucket()) return {};
  std::error_code error;
  const fs::path root = library_->real_location();
  const std::string real = fs::canonical(root / path, error).lexically_relative(root);
  if (error || real == path || real == "." || real == ".." || real.starts_with("../")) return {};
  return is_folder ? first_stated(access_files_of_folder(real)) : by_name(real);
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
  if (!is_of_any_item(name)) return rule;
  const auto tomls = tomls_in(folder);
  if (!tomls) return closed;
  for (const auto& [key, toml] : *tomls)
    rule = rule.and_also(of_toml(store::join_path(folder, toml)));
  return rule;
}

AccessRule LiveAccess::first_stated(const std::vector<AccessFile>& files) {
  std::shared_ptr<const Tomls> tomls;
  const std::string* listed = nullptr;
  for (const auto& [folder, key] : files) {
    if (!listed || *listed != folder) tomls = tomls_in(folder);
    listed = &folder;
    if (!tomls) return closed;
    AccessRule rule;
    for (auto [named, end] = tomls->equal_range(key); named != end; ++named)
      rule = rule.and_also(of_toml(store::join_path(folder, named->second)));
    if (rule.is_stated) return rule;
  }
  return {};
}

AccessRule LiveAccess::of_toml(const std::string& path) {
  try {
    const auto file = library_->open_file(path);
    if (!file || file->size() > largest_toml) return closed;
    const std::string key = file->stamp().text() + path;
    if (const auto known = files_.find(key)) return *known;
    store::Description about;
    read_book_toml(file->read(0, file->size()), about);
    const AccessRule rule = AccessRule::of(about, usual_thumbnails_);
    if (has_settled(file->stamp())) files_.insert(key, std::make_shared<const AccessRule>(rule), 1);
    return rule;
  } catch (const Error& error) {
    if (library_->is_bucket() && is_passing(error)) throw;
    return closed;
  }
}

/// Null if the folder cannot be read. One that is away has none, and the catalogue's word stands.
std::shared_ptr<const LiveAccess::Tomls> LiveAccess::tomls_in(std::string_view folder) {
  auto tomls = std::make_shared<Tomls>();
  if (only_files_) {
    for (const std::string& path : *only_files_) {
      const auto key =
          store::folder_of(path) == folder ? toml_key_of(store::name_of(path)) : std::nullopt;
      if (key) tomls->emplace(*key, store::name_of(path));
    }
    return tomls;
  }
  const auto stamp = library_->stamp_of_folder(folder);
  if (!stamp) return tomls;
  const std::string key = stamp->text() + std::string(folder);
  const auto known = folders_.find(key);
  if (known && known->is_final) return {known, &known->tomls};
  // Timed from here, a folder that has just changed is trusted sooner, whatever its server's clock.
  const Moment start = uptime();
  const Moment first_seen = known ? known->first_seen : start;
  const bool is_final = has_settled(*stamp) || start - first_seen > step_at_most(*stamp);
  const auto names = library_->names_in(folder);
  if (!names) return nullptr;
  for (const std::string& name : *names) {
    if (auto own = toml_key_of(name)) tomls->emplace(std::move(*own), name);
  }
  folders_.insert(key, std::make_shared<const Listing>(Listing{*tomls, first_seen, is_final}), 1);
  return tomls;
}

}  // namespace platen::indexer
