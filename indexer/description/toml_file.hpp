#pragma once

#include <optional>
#include <string>
#include <vector>

#include "indexer/description/fields.hpp"

namespace platen::indexer {

/// What a book.toml, or a TOML file that is named after a book, says.
struct TomlFile {
  /// One `[[contents]]` table.
  struct Entry {
    iiif::Texts title;
    std::string
        page;  ///< Where it starts: a file's name, a page's label, or a page's place from 1.
    std::string last_page;  ///< Empty if it runs up to the next entry that is not inside it.
    int depth = 0;
    std::int64_t line = 0;
  };

  DescriptionFields fields;  ///< Without their origin.
  std::string access;        ///< "open", "clickthrough", "login", or empty if it states none.
  std::optional<Pixels> open_thumbnails;
  /// "files" if each image is an object, "pages" if they are the pages of a book, or empty.
  std::string objects;
  /// `camera_position`: whether the position that a camera has stored in an image may be shown.
  std::optional<bool> shows_camera_position;
  std::vector<Entry> contents;  ///< In order. The entries inside one follow it.
  /// For each entry that is passed over: its line, its key and what to do.
  std::vector<std::string> complaints;
};

/// Throws Fault::damaged_file, naming the line and what to do, if the file is not TOML.
TomlFile read_toml_file(std::string bytes);

}  // namespace platen::indexer
