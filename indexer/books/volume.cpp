#include "indexer/books/volume.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include "indexer/books/text_sources.hpp"
#include "indexer/description/access_files.hpp"
#include "store/library/names.hpp"
#include "support/hash.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;
using store::stem_of;

/// The files of a folder that describe or hold books, found whatever their letter case.
class Companions {
 public:
  explicit Companions(const Folder* folder) {
    if (folder == nullptr) return;
    for (const auto& [name, stamp] : folder->files) {
      const std::string extension = store::extension_of(name);
      const LibraryFile file{store::join_path(folder->path, name), stamp};
      if (extension == "toml" || extension == "xml" || extension == "zip" || extension == "pdf") {
        files_[key_of(name)] = file;
      } else if (const auto key = toml_key_of(name)) {
        files_.emplace(*key + ".toml", file);  // One without the editor's ending goes before it.
      }
    }
  }

  [[nodiscard]] LibraryFile named(std::string_view stem, std::string_view ending) const {
    const auto found = files_.find(key_of(stem) + std::string(ending));
    return found == files_.end() ? LibraryFile{} : found->second;
  }

  /// The one file with this ending, unless a ZIP or PDF has its name and `may_share` is false.
  [[nodiscard]] LibraryFile only(std::string_view ending, bool may_share) const {
    std::vector<std::string_view> stems;
    for (const auto& [name, file] : files_) {
      if (name.ends_with(ending)) stems.emplace_back(name.data(), name.size() - ending.size());
    }
    if (stems.size() != 1) return {};
    const bool is_taken =
        std::ranges::any_of(std::array{"_jp2.zip", ".zip", ".pdf"},
                            [&](auto book) { return !named(stems[0], book).path.empty(); });
    return may_share || !is_taken ? named(stems[0], ending) : LibraryFile{};
  }

 private:
  static std::string key_of(std::string_view name) { return to_lower(store::composed(name)); }

  std::map<std::string, LibraryFile> files_;
};

void offer(LibraryFile& slot, LibraryFile file) {
  if (slot.path.empty()) slot = std::move(file);
}

void describe_from_beside(Volume& volume, std::string_view stem, const Companions& companions) {
  offer(volume.toml, companions.named(stem, ".toml"));
  if (volume.kind != BookKind::folder)
    offer(volume.toml, companions.named(store::name_of(volume.path), ".toml"));
  offer(volume.toml, companions.named(item_name(stem), ".toml"));
  offer(volume.meta, companions.named(item_name(stem), "_meta.xml"));
  offer(volume.scandata, companions.named(item_name(stem), "_scandata.xml"));
}

void add_access_files(const Folder& folder, Volume& volume) {
  const Folder* holder = &folder;
  for (const auto& [path, key] : volume.kind == BookKind::folder
                                     ? access_files_of_folder(volume.path)
                                     : access_files_of_container(volume.path)) {
    if (holder->path != path) holder = holder->above;
    for (auto [file, end] = holder->tomls.equal_range(key); file != end; ++file)
      volume.access_files.push_back(file->second);
  }
}

/// TOML files that are named after one of the folder's loose images.
void add_page_tomls(const Folder& folder, Volume& volume) {
  if (folder.tomls.empty()) return;
  for (const LibraryFile& image : volume.files) {
    for (const std::string& key : toml_keys_of_image(store::name_of(image.path))) {
      for (auto [file, end] = folder.tomls.equal_range(key); file != end; ++file)
        volume.page_tomls.push_back(file->second);
    }
  }
  if (volume.files.size() == 1 && !volume.page_tomls.empty())
    offer(volume.toml, volume.page_tomls.front());
}

/// For a book that has its folder to itself.
void describe_from_inside(Volume& volume, const Companions& companions) {
  offer(volume.toml, companions.named("book", ".toml"));
  offer(volume.meta, companions.only("_meta.xml", false));
  offer(volume.scandata, companions.only("_scandata.xml", false));
  offer(volume.scandata, companions.named("scandata", ".xml"));
}

/// What the Internet Archive makes from an item's page images, and puts beside them.
constexpr auto derived_endings = std::to_array<std::string_view>(
    {"_raw_jp2.zip", "_orig_jp2.zip", "_raw_jpg.zip", "_tif.zip", "_jpg.zip", "_images.zip",
     "_flippy.zip", "_daisy.zip", "_bw.pdf", "_text.pdf", "_encrypted.pdf", ".pdf",
     "_itemimage.jpg", "_itemimage.png"});

bool is_derived(std::string_view name, const Companions& companions) {
  // The pages come from the first of these that an item has.
  constexpr std::array<std::string_view, 4> pages{"_jp2.zip", "_tif.zip", "_jpg.zip",
                                                  "_images.zip"};
  const std::string own = to_lower(name);
  if (is_of_any_item(own)) return true;
  for (const std::string_view ending : derived_endings) {
    if (!own.ends_with(ending)) continue;
    const std::string_view item = name.substr(0, name.size() - ending.size());
    if (std::any_of(pages.begin(), std::ranges::find(pages, ending), [&](std::string_view better) {
          return !companions.named(item, better).path.empty();
        })) {
      return true;
    }
  }
  return false;
}

}  // namespace

bool may_be_image(std::string_view name) {
  return store::master_extension_rank(name) ||
         std::ranges::all_of(store::extension_of(name), is_digit);
}

std::string_view item_name(std::string_view stem) {
  for (const std::string_view ending : {"_jp2", "_tif", "_jpg", "_images"}) {
    if (stem.size() > ending.size() && to_lower(stem).ends_with(ending)) {
      return stem.substr(0, stem.size() - ending.size());
    }
  }
  return stem;
}

std::string_view item_of_derived(std::string_view name) {
  const std::string own = to_lower(name);
  for (const std::string_view ending : derived_endings) {
    if (own.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return {};
}

bool is_of_any_item(std::string_view name) {
  return name == "__ia_thumb.jpg" || name == "scandata.zip";
}

std::string Volume::signature() const {
  Sha256 hash;
  const auto add = [&](const LibraryFile& file) {
    hash.add(file.path + '\0' + file.stamp.text() + '\0');
  };
  for (const auto* some : {&files, &page_texts, &book_texts, &access_files, &page_tomls})
    std::ranges::for_each(*some, add);
  hash.add(shares_toml ? "shared" : "own");
  for (const LibraryFile* file : {&toml, &meta, &scandata}) add(*file);
  return hash.hex().substr(0, 32);
}

Moment Volume::changed_at() const {
  std::int64_t latest = std::max(
      {folder_changed_ns, toml.stamp.changed_ns, meta.stamp.changed_ns, scandata.stamp.changed_ns});
  for (const auto* some : {&files, &page_texts, &book_texts}) {
    for (const LibraryFile& file : *some) latest = std::max(latest, file.stamp.changed_ns);
  }
  return latest / 1'000'000;
}

std::string Volume::name() const {
  const std::string_view own = store::name_of(path);
  return store::composed(kind == BookKind::folder ? own : item_name(stem_of(own)));
}

std::vector<Volume> volumes_in(const Folder& folder,
                               const std::function<bool(const std::string& path)>& has_pages) {
  const Companions companions(&folder);
  std::vector<Volume> volumes{{.path = folder.path, .folder_changed_ns = folder.changed_ns}};
  auto files = folder.files;
  std::ranges::sort(files, natural_less, &store::Library::File::name);
  for (const auto& [name, stamp] : files) {
    const std::string extension = store::extension_of(name);
    const bool is_container = store::is_named_as_zip(name) || extension == "pdf";
    if ((!is_container && !may_be_image(name)) || is_derived(name, companions)) continue;
    LibraryFile file{store::join_path(folder.path, name), stamp};
    if (!is_container && !has_pages(file.path)) {
      volumes.front().files.push_back(std::move(file));
      continue;
    }
    Volume& volume = volumes.emplace_back(Volume{file.path, BookKind::tiff, {file}});
    if (is_container) volume.kind = extension == "pdf" ? BookKind::pdf : BookKind::zip;
    describe_from_beside(volume, stem_of(name), companions);
    // An item of several volumes has one description for them all.
    if (item_name(stem_of(name)) != stem_of(name))
      offer(volume.meta, companions.only("_meta.xml", true));
  }

  const bool has_images = std::ranges::any_of(volumes.front().files, [](const LibraryFile& file) {
    return store::master_extension_rank(file.path).has_value();
  });
  if (!has_images && volumes.size() == 2) describe_from_inside(volumes.back(), companions);
  for (Volume& volume : volumes | std::views::drop(1)) {
    if (!volume.toml.path.empty()) continue;
    volume.toml = companions.named("book", ".toml");
    volume.shares_toml = !volume.toml.path.empty();
  }
  if (volumes.front().files.empty()) {
    volumes.erase(volumes.begin());
  } else {
    describe_from_inside(volumes.front(), companions);
    const std::string_view name = store::name_of(folder.path);
    if (item_name(name) != name)
      describe_from_beside(volumes.front(), name, Companions(folder.above));
    add_page_tomls(folder, volumes.front());
  }
  add_text_files(folder, volumes);
  for (Volume& volume : volumes) add_access_files(folder, volume);
  return volumes;
}

}  // namespace platen::indexer
