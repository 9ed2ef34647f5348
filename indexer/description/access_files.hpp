#pragma once

#include <string>
#include <vector>

// Which TOML files have a say in who may read a book. Their names are taken generously, since one
// that is overlooked would publish it.
namespace platen::indexer {

/// The keys of the TOML files that are meant for a single image: with its extension, and without.
std::vector<std::string> toml_keys_of_image(std::string_view file_name);

/// A TOML file that may exist: its folder, and its `toml_key_of`.
struct AccessFile {
  std::string folder;
  std::string key;

  auto operator<=>(const AccessFile&) const = default;
};

// The files that may state a book's access, the nearest first, up to the library's own book.toml.
std::vector<AccessFile> access_files_of_folder(std::string_view folder);
/// For a ZIP, PDF or TIFF.
std::vector<AccessFile> access_files_of_container(std::string_view path);

}  // namespace platen::indexer
