#pragma once

#include <optional>
#include <string>
#include <vector>

#include "indexer/deliveries/files/delivery.hpp"
#include "store/books/records.hpp"
#include "store/contents/records.hpp"
#include "store/pages/leaf.hpp"

// A book as a delivery's readers hand it on. Nothing after them knows which layout it had.
namespace platen::indexer {

struct DeliveredPage {
  LibraryFile master;  ///< A PDF, or a TIFF of several pages, stands for all its pages.
  std::vector<store::Form> forms;
  std::vector<LibraryFile> texts;  ///< Files that may hold its text, the likeliest first.
  std::string label;
  std::string type;
};

/// An entry of the table of contents.
struct DeliveredEntry {
  struct Area {
    std::size_t page = 0;  ///< Among the book's `pages`.
    Rect pixels;           ///< On the master; empty if it is not given.
    LibraryFile alto;      ///< If the area is given as elements of this file:
    std::string first_id;
    std::string last_id;
  };

  std::string title;
  store::BoundaryKind kind = store::BoundaryKind::article;
  int depth = 0;
  std::string evidence;
  std::vector<Area> areas;
};

/// The newspaper, or the work in several volumes, that a book's own files name.
struct Series {
  std::string path;    ///< Of its collection, which takes the place of the folders from there down.
  std::string folder;  ///< A folder above the book whose book.toml describes it; may be empty.
  store::DescriptionFields fields;
};

struct DeliveredBook {
  enum class Part { whole, volume, issue };

  std::string path;
  store::BookKind kind = store::BookKind::folder;
  std::string layout;  ///< In words for staff, such as "BagIt, METS".
  std::string name;    ///< Its title if nothing else gives one; empty for the library's own name.
  Part part = Part::whole;
  std::vector<DeliveredPage> pages;  ///< None if it only carries a file's problems.
  /// Its pages are a folder's loose images, among which a TIFF of several pages does not belong.
  bool has_loose_pages = false;
  /// The file that gives its structure cannot be read, so its contents, its collections and that
  /// file's fields stay as the catalogue has them.
  bool is_as_known = false;
  std::vector<DeliveredEntry> contents;
  std::vector<LibraryFile> book_texts;  ///< Files that may hold the text of all its pages.

  // The files that describe it. They are read with its pages' headers.
  std::vector<LibraryFile> tomls;  ///< The nearest first.
  LibraryFile archive_meta;
  LibraryFile scandata;
  LibraryFile hathi_meta;
  LibraryFile page_list;
  std::vector<LibraryFile> access_files;  ///< Its own TOML files, and those above it.
  std::vector<LibraryFile> page_tomls;    ///< Named after one of its images.

  // What has been read already, by where it ranks among a description's sources.
  store::DescriptionFields row;
  store::DescriptionFields given;
  store::DescriptionFields inherited;
  store::DescriptionFields named;
  store::Problem row_access;  ///< The spreadsheet that restricts it, with its word for the access.
  std::vector<std::string> unread_files;  ///< Spreadsheets and TOML files above that are broken.
  bool shows_camera_position = false;
  std::vector<std::string> collections;  ///< As in store::BookSource.
  std::string series_title;  ///< That of the nearest collection which is not named after a date.

  std::vector<store::Problem> problems;
  std::vector<store::Problem> remarks;  ///< What staff should know, but need not mend.
  std::string delivery;
  std::string signature;  ///< A hash of all the above.
  Moment changed_at = 0;  ///< When any of its files last changed, by the file system's clock.

  std::optional<Series> series;  ///< Used only while the delivery is being read.
};

/// A collection as the files in and above its folder describe it.
struct DeliveredCollection {
  std::string path;
  store::Description description;
  bool is_unread = false;  ///< One of those files is broken, so a stored description stays.
};

}  // namespace platen::indexer
