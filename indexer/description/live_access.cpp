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

constexpr AccessRule closed{Access::login, 0};
constexpr std::size_t most_kept = 16'384;
constexpr std::uint64_t largest_toml = 1 << 20;

std::string key_of(std::string_view name) {
  return to_lower(store::composed(name));
}

/// File systems count time in steps, so a second change within one would leave the same stamp.
bool has_settled(const FileStamp& stamp) {
  return std::abs(now() - (stamp.changed_ns / 1'000'000)) > 3 * one_second;
}

}  // namespace

AccessRule AccessRule::of(const store::Description& about, Pixels usual_thumbnails) {
  if (about.is_open()) return {};
  return {about.access == "clickthrough" ? Access::clickthrough : Access::login,
          about.open_thumbnails.value_or(usual_thumbnails)};
}

AccessRule AccessRule::and_also(const AccessRule& other) const {
  if (access == Access::open) return other;
  if (other.access == Access::open) return *this;
  return {std::max(access, other.access), std::min(open_thumbnails, other.open_thumbnails)};
}

LiveAccess::LiveAccess(const store::LibraryFolder& library, Pixels usual_thumbnails)
    : library_(&library),
      usual_thumbnails_(usual_thumbnails),
      folders_(most_kept),
      files_(most_kept) {}

AccessRule LiveAccess::of_file(std::string_view path) {
  const std::string extension = store::extension_of(path);
  if (store::is_named_as_zip(path) || extension == "pdf") return of_container(path);
  const std::string_view folder = store::folder_of(path);
  const AccessRule rule = of_loose_images(folder);
  // Only its headers would tell whether a TIFF is a book of its own.
  const bool may_stand_alone =
      extension.starts_with("tif") || !item_of_derived(store::name_of(path)).empty();
  if (may_stand_alone) return rule.and_also(of_container(path));
  return rule;
}

AccessRule LiveAccess::of_book(const store::Binding& book) {
  return book.kind == store::BookKind::folder ? of_loose_images(book.path)
                                              : of_container(book.path);
}

AccessRule LiveAccess::of_loose_images(std::string_view folder) {
  if (const auto own = of_first(folder, {"book"})) return *own;
  const std::string_view name = store::name_of(folder);
  if (item_name(name) == name) return {};
  return of_first(store::folder_of(folder), {key_of(name), key_of(item_name(name))})
      .value_or(AccessRule{});
}

AccessRule LiveAccess::of_container(std::string_view path) {
  const std::string_view name = store::name_of(path);
  const std::string stem = key_of(store::stem_of(name));
  std::vector<std::string> stems{stem, std::string(item_name(stem))};
  // What the Internet Archive derives from an item's pages shows them too.
  if (const std::string item = key_of(item_of_derived(name)); !item.empty()) {
    for (const char* ending : {"_jp2", "_tif", "_jpg", "_images", ""})
      stems.push_back(item + ending);
  }
  stems.emplace_back("book");
  return of_first(store::folder_of(path), stems).value_or(AccessRule{});
}

std::optional<AccessRule> LiveAccess::of_first(std::string_view folder,
                                               const std::vector<std::string>& stems) {
  const auto tomls = tomls_in(folder);
  if (!tomls) return closed;
  for (const std::string& stem : stems) {
    auto [named, end] = tomls->equal_range(stem);
    if (named == end) continue;
    AccessRule rule;
    for (; named != end; ++named)
      rule = rule.and_also(of_toml(store::join_path(folder, named->second)));
    return rule;
  }
  return std::nullopt;
}

AccessRule LiveAccess::of_toml(const std::string& path) {
  const auto stamp = FileStamp::of(library_->root() / path);
  if (!stamp) return closed;
  const std::string key = stamp->text() + path;
  if (const auto known = files_.find(key)) return *known;
  try {
    const auto file = library_->open_file(path);
    if (!file || file->size() > largest_toml) return closed;
    store::Description about;
    read_book_toml(file->read(0, file->size()), about);
    const AccessRule rule = AccessRule::of(about, usual_thumbnails_);
    if (has_settled(*stamp)) files_.insert(key, std::make_shared<const AccessRule>(rule), 1);
    return rule;
  } catch (const Error&) {
    return closed;
  }
}

/// Null if the folder cannot be read. One that is away has none, and the catalogue's word stands.
std::shared_ptr<const LiveAccess::Tomls> LiveAccess::tomls_in(std::string_view folder) {
  const fs::path path = library_->root() / folder;
  auto tomls = std::make_shared<Tomls>();
  const auto stamp = FileStamp::of(path);
  if (!stamp) return tomls;
  const std::string key = stamp->text() + std::string(folder);
  if (auto known = folders_.find(key)) return known;
  std::error_code error;
  for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (store::extension_of(name) == "toml") tomls->emplace(key_of(store::stem_of(name)), name);
  }
  if (error) return nullptr;
  if (has_settled(*stamp)) folders_.insert(key, tomls, 1);
  return tomls;
}

}  // namespace platen::indexer
