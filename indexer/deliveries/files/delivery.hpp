#pragma once

#include <string>
#include <vector>

#include "store/library/page_source.hpp"
#include "support/io/file.hpp"

namespace platen::indexer {

/// A file of the library, or a member of one of its ZIPs, as it was when its folder was listed.
struct LibraryFile {
  std::string path;            ///< Empty if there is no such file.
  FileStamp stamp;             ///< A member has that of its ZIP.
  std::size_t zip_length = 0;  ///< For a member: how much of `path` is the ZIP's.

  [[nodiscard]] store::PageSource source(int number = 0) const {
    if (zip_length == 0) return {path, "", number};
    return {path.substr(0, zip_length), path.substr(zip_length + 1), number};
  }
  explicit operator bool() const { return !path.empty(); }
};

/// The files that have to be looked at together to tell which books they are: those of one folder,
/// and of the sub-folders that belong to it, such as tif/ and alto/.
struct Delivery {
  std::string path;    ///< It differs from that of every other delivery.
  std::string folder;  ///< All its files lie in or below this. Mostly it is `path`.
  std::vector<LibraryFile> files;
  /// Files of other deliveries that bear on this one, such as the book.toml of a folder above.
  std::vector<LibraryFile> files_above;
  /// True if `folder` holds several deliveries, such as a_tif/ with a.xml and b_tif/ with b.xml.
  bool shares_folder = false;
  /// In a parallel tree: its folders, such as masters/a/ and access/a/. The first is `path`.
  std::vector<std::string> parallel_folders;
  bool has_books_below = false;  ///< Other deliveries in its sub-folders may hold books.
  /// For a bag, which is checked as a whole: a hash of the deliveries in its sub-folders.
  std::string signature_below;
  bool is_mounted_apart = false;          ///< On another file system than the library's own folder.
  std::int64_t folders_changed_ns = 0;    ///< Only this shows that files are being removed.
  std::vector<std::string> system_files;  ///< The paths of the hidden files, bins and snapshots.

  /// A hash of the files' names and stamps, which differs whenever its books may.
  [[nodiscard]] std::string signature() const;
};

}  // namespace platen::indexer
