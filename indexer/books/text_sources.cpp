#include "indexer/books/text_sources.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/description/access_files.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::array<std::string_view, 3> whole_book_endings{"_hocr.html", "_djvu.xml",
                                                             "_hocr.htm"};

bool is_image(const store::Library::File& file) {
  return store::master_extension_rank(file.name).has_value();
}

/// What precedes its ending, if the file is named as the text of a whole book.
std::optional<std::string> book_name_in(std::string_view path) {
  const std::string name = to_lower(store::composed(store::name_of(path)));
  for (const std::string_view ending : whole_book_endings) {
    if (name.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return std::nullopt;
}

/// "p1.alto.xml" may be the text of "p1.alto.tif", or of "p1.tif".
std::array<std::string, 2> stems_of(std::string_view path) {
  const std::string stem = stem_key(path);
  return {stem, std::string(store::stem_of(stem))};
}

std::vector<LibraryFile> text_files_in(const Folder& folder) {
  std::vector<LibraryFile> files;
  for (const auto& [name, stamp] : folder.files) {
    if (may_hold_text(name)) files.push_back({store::join_path(folder.path, name), stamp});
  }
  return files;
}

void add_to_folder_book(const Folder& folder, const std::vector<LibraryFile>& files,
                        const std::set<std::string>& other_books, BookFiles& book_files) {
  std::set<std::string> stems;
  for (const LibraryFile& image : book_files.files) stems.insert(stem_key(image.path));
  for (const LibraryFile& file : files) {
    const auto book = book_name_in(file.path);
    if (std::ranges::any_of(stems_of(file.path),
                            [&](const std::string& stem) { return stems.contains(stem); })) {
      book_files.page_texts.push_back(file);
    } else if (book && !other_books.contains(*book)) {
      book_files.book_texts.push_back(file);
    }
  }
  const std::string name = to_lower(store::composed(store::name_of(folder.path)));
  if (item_name(name) == name || folder.above == nullptr) return;
  for (const LibraryFile& file : text_files_in(*folder.above)) {
    if (book_name_in(file.path) == item_name(name)) book_files.book_texts.push_back(file);
  }
}

}  // namespace

std::string stem_key(std::string_view path) {
  // A name inside a file may come from Windows.
  return to_lower(store::composed(store::stem_of(path.substr(path.find_last_of("/\\") + 1))));
}

bool may_hold_text(std::string_view path) {
  const std::string extension = store::extension_of(path);
  return !store::master_extension_rank(path) && !store::is_named_as_zip(path) &&
         !extension.empty() && extension != "pdf" && !toml_key_of(store::name_of(path)) &&
         std::ranges::none_of(split(path, '/'), store::is_passed_over);
}

void offer_texts_above(const Folder& folder, Folder& above) {
  if (std::ranges::any_of(folder.files, is_image) || above.files.empty()) return;
  std::ranges::move(text_files_in(folder), std::back_inserter(above.texts_below));
}

void add_text_files(const Folder& folder, std::vector<BookFiles>& found_books) {
  std::vector<LibraryFile> files = text_files_in(folder);
  files.insert(files.end(), folder.texts_below.begin(), folder.texts_below.end());
  if (files.empty()) return;
  std::ranges::sort(files, {}, &LibraryFile::path);
  std::multimap<std::string, const LibraryFile*> by_book;
  for (const LibraryFile& file : files) {
    if (const auto book = book_name_in(file.path)) by_book.emplace(*book, &file);
    if (store::extension_of(file.path) == "hocr") by_book.emplace(stem_key(file.path), &file);
  }

  std::set<std::string> containers;
  for (BookFiles& book_files : found_books) {
    if (book_files.kind == store::BookKind::folder) continue;
    const std::string name(item_name(stem_key(book_files.path)));
    containers.insert(name);
    for (auto [file, end] = by_book.equal_range(name); file != end; ++file)
      book_files.book_texts.push_back(*file->second);
    // The names of a ZIP's images are not known yet.
    if (found_books.size() == 1 && book_files.kind == store::BookKind::zip)
      book_files.page_texts = files;
  }
  if (!found_books.empty() && found_books.front().kind == store::BookKind::folder) {
    add_to_folder_book(folder, files, containers, found_books.front());
  }
}

void attach_text_sources(const BookFiles& book_files, std::span<const store::TextSource> members,
                         std::span<const store::PageSource> all_scans,
                         std::vector<store::Leaf>& leaves) {
  const auto own_path = [](const store::PageSource& source) {
    return source.member.empty() ? source.file : source.member;
  };
  std::vector<store::TextSource> all(members.begin(), members.end());
  for (const auto& [path, stamp] : book_files.page_texts) all.push_back({{path}, stamp});
  std::vector<store::TextSource> whole;
  whole.reserve(book_files.book_texts.size());
  for (const auto& [path, stamp] : book_files.book_texts) whole.push_back({{path}, stamp});

  std::map<std::string, int> stems;  // How many pages have each.
  for (const store::Leaf& leaf : leaves) ++stems[stem_key(own_path(leaf.scan.source))];
  std::multimap<std::string, store::TextSource> by_stem;
  for (const store::TextSource& text : all) {
    const auto [stem, shorter] = stems_of(own_path(text.source));
    by_stem.emplace(stems.contains(stem) ? stem : shorter, text);
    if (book_name_in(text.source.member)) whole.push_back(text);
  }
  std::map<std::string, int> scan_places;
  for (const store::PageSource& scan : all_scans)
    scan_places.emplace(scan.text(), scan_places.size());
  int place = 0;
  for (store::Leaf& leaf : leaves) {
    leaf.texts.clear();
    const std::string path = own_path(leaf.scan.source);
    for (auto [text, end] = by_stem.equal_range(stem_key(path));
         text != end && leaf.scan.source.number == 0; ++text) {
      // Folders in a ZIP may each have a page 1.
      const bool is_near =
          own_path(text->second.source).starts_with(store::join_path(store::folder_of(path), ""));
      if (stems[text->first] == 1 || is_near) leaf.texts.push_back(text->second);
    }
    for (const store::TextSource& text : whole)
      leaf.texts.push_back({text.source, text.stamp, place, static_cast<int>(leaves.size()),
                            scan_places[leaf.scan.source.text()],
                            static_cast<int>(all_scans.size())});
    ++place;
  }
}

}  // namespace platen::indexer
