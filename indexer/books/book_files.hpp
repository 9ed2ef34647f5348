#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "store/books/records.hpp"
#include "store/library/library.hpp"

namespace platen::indexer {

/// A file of the library, as it was when its folder was listed.
struct LibraryFile {
  std::string path;  ///< Empty if there is no such file.
  FileStamp stamp;
};

/// The files that make up one book, told by their names alone.
struct BookFiles {
  std::string path;
  store::BookKind kind = store::BookKind::folder;
  std::vector<LibraryFile> files;  ///< In order.
  LibraryFile toml;
  bool shares_toml =
      false;  ///< Other books have it too, so its title and identifiers do not apply.
  LibraryFile meta;
  LibraryFile scandata;
  std::vector<LibraryFile> page_texts;  ///< Named after one of its images.
  std::vector<LibraryFile> book_texts;
  std::vector<LibraryFile> access_files;  ///< Its own TOML files, and those above it.
  std::vector<LibraryFile> page_tomls;    ///< Named after one of its images.
  bool is_mounted_apart = false;
  std::int64_t folder_changed_ns = 0;  ///< Only this shows that files are being removed.

  /// A hash of the files' names and stamps, which differs whenever the book may.
  [[nodiscard]] std::string signature() const;
  /// When any of its files last changed, by the file system's clock.
  [[nodiscard]] Moment changed_at() const;
  /// The title of a book that nothing else gives one.
  [[nodiscard]] std::string name() const;
};

/// One listing of a folder of the library.
struct Folder {
  std::string path;
  std::vector<store::Library::File> files;
  std::int64_t changed_ns = 0;
  const Folder* above = nullptr;
  std::vector<LibraryFile> texts_below;           ///< In sub-folders without images.
  std::multimap<std::string, LibraryFile> tomls;  ///< By toml_key_of.
};

/// The folder's own images as one book, then each ZIP, PDF and TIFF of several pages. Only its
/// headers show that a TIFF has several, so the caller tells which are known to.
std::vector<BookFiles> book_files_in(const Folder& folder,
                                     const std::function<bool(const std::string& path)>& has_pages);

}  // namespace platen::indexer
