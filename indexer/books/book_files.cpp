#include "indexer/books/book_files.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include "indexer/books/text_sources.hpp"
#include "indexer/description/access_files.hpp"
#include "indexer/description/file_names.hpp"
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

void describe_from_beside(BookFiles& book_files, std::string_view stem,
                          const Companions& companions) {
  offer(book_files.toml, companions.named(stem, ".toml"));
  if (book_files.kind != BookKind::folder)
    offer(book_files.toml, companions.named(store::name_of(book_files.path), ".toml"));
  offer(book_files.toml, companions.named(item_name(stem), ".toml"));
  offer(book_files.meta, companions.named(item_name(stem), "_meta.xml"));
  offer(book_files.scandata, companions.named(item_name(stem), "_scandata.xml"));
}

void add_access_files(const Folder& folder, BookFiles& book_files) {
  const Folder* holder = &folder;
  for (const auto& [path, key] : book_files.kind == BookKind::folder
                                     ? access_files_of_folder(book_files.path)
                                     : access_files_of_container(book_files.path)) {
    if (holder->path != path) holder = holder->above;
    for (auto [file, end] = holder->tomls.equal_range(key); file != end; ++file)
      book_files.access_files.push_back(file->second);
  }
}

/// TOML files that are named after one of the folder's loose images.
void add_page_tomls(const Folder& folder, BookFiles& book_files) {
  if (folder.tomls.empty()) return;
  for (const LibraryFile& image : book_files.files) {
    for (const std::string& key : toml_keys_of_image(store::name_of(image.path))) {
      for (auto [file, end] = folder.tomls.equal_range(key); file != end; ++file)
        book_files.page_tomls.push_back(file->second);
    }
  }
  if (book_files.files.size() == 1 && !book_files.page_tomls.empty())
    offer(book_files.toml, book_files.page_tomls.front());
}

/// For a book that has its folder to itself.
void describe_from_inside(BookFiles& book_files, const Companions& companions) {
  offer(book_files.toml, companions.named("book", ".toml"));
  offer(book_files.meta, companions.only("_meta.xml", false));
  offer(book_files.scandata, companions.only("_scandata.xml", false));
  offer(book_files.scandata, companions.named("scandata", ".xml"));
}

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

std::string BookFiles::signature() const {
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

Moment BookFiles::changed_at() const {
  std::int64_t latest = std::max(
      {folder_changed_ns, toml.stamp.changed_ns, meta.stamp.changed_ns, scandata.stamp.changed_ns});
  for (const auto* some : {&files, &page_texts, &book_texts}) {
    for (const LibraryFile& file : *some) latest = std::max(latest, file.stamp.changed_ns);
  }
  return latest / 1'000'000;
}

std::string BookFiles::name() const {
  const std::string_view own = store::name_of(path);
  return store::composed(kind == BookKind::folder ? own : item_name(stem_of(own)));
}

std::vector<BookFiles> book_files_in(
    const Folder& folder, const std::function<bool(const std::string& path)>& has_pages) {
  const Companions companions(&folder);
  std::vector<BookFiles> found_books{{.path = folder.path, .folder_changed_ns = folder.changed_ns}};
  auto files = folder.files;
  std::ranges::sort(files, natural_less, &store::Library::File::name);
  for (const auto& [name, stamp] : files) {
    const std::string extension = store::extension_of(name);
    const bool is_container = store::is_named_as_zip(name) || extension == "pdf";
    if ((!is_container && !may_be_image(name)) || is_derived(name, companions)) continue;
    LibraryFile file{store::join_path(folder.path, name), stamp};
    if (!is_container && !has_pages(file.path)) {
      found_books.front().files.push_back(std::move(file));
      continue;
    }
    BookFiles& book_files = found_books.emplace_back(BookFiles{file.path, BookKind::tiff, {file}});
    if (is_container) book_files.kind = extension == "pdf" ? BookKind::pdf : BookKind::zip;
    describe_from_beside(book_files, stem_of(name), companions);
    // An item of several books has one description for them all.
    if (item_name(stem_of(name)) != stem_of(name))
      offer(book_files.meta, companions.only("_meta.xml", true));
  }

  const bool has_images = std::ranges::any_of(
      found_books.front().files,
      [](const LibraryFile& file) { return store::master_extension_rank(file.path).has_value(); });
  if (!has_images && found_books.size() == 2) describe_from_inside(found_books.back(), companions);
  for (BookFiles& book_files : found_books | std::views::drop(1)) {
    if (!book_files.toml.path.empty()) continue;
    book_files.toml = companions.named("book", ".toml");
    book_files.shares_toml = !book_files.toml.path.empty();
  }
  if (found_books.front().files.empty()) {
    found_books.erase(found_books.begin());
  } else {
    describe_from_inside(found_books.front(), companions);
    const std::string_view name = store::name_of(folder.path);
    if (item_name(name) != name)
      describe_from_beside(found_books.front(), name, Companions(folder.above));
    add_page_tomls(folder, found_books.front());
  }
  add_text_files(folder, found_books);
  for (BookFiles& book_files : found_books) add_access_files(folder, book_files);
  return found_books;
}

}  // namespace platen::indexer
