#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/io/file.hpp"

namespace platen::store {

/// The folder of scans. Nothing is opened but through it, and it lets no path or link lead outside.
/// Paths are relative to it, with `/` between names. Thread-safe; every call may wait for the disk.
class LibraryFolder {
 public:
  struct Image {
    std::string path;
    std::shared_ptr<const FileSource> file;
  };
  struct Entry {
    std::string name;
    bool is_folder = false;
  };

  struct File {
    std::string name;
    FileStamp stamp;
  };
  struct Contents {
    std::vector<File> files;
    std::vector<std::string> folders;
    std::vector<std::string> dead_links;
    std::uint64_t device = 0;
    FileStamp stamp;
  };

  /// Throws Fault::bad_setting if `root` is no folder that can be read.
  LibraryFolder(const std::filesystem::path& root, bool follow_outside_links);

  /// Nothing in this folder is found any more. Call it before there are threads.
  void hide(const std::filesystem::path& folder) {
    hidden_ = std::filesystem::weakly_canonical(folder);
  }

  /// `id` is a path, with or without its extension. Throws Fault::not_found; Fault::bad_master if
  /// the file cannot be opened; Fault::busy if the library itself is out of reach.
  [[nodiscard]] Image open_image(std::string_view id) const;

  /// Any file, by its exact path. Null if there is none; otherwise throws as `open_image`.
  [[nodiscard]] std::shared_ptr<const FileSource> open_file(std::string_view path) const;

  /// As `entries`, with each file's stamp. Throws Fault::not_found, or Fault::busy with the cause
  /// if the folder cannot be read to its end.
  [[nodiscard]] Contents examine(std::string_view folder) const;

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }

  /// Whether a file has a master's extension or a master's content.
  [[nodiscard]] bool is_image(std::string_view path) const;

  /// The files and sub-folders that may be served, unsorted. Nothing if there is no such folder.
  [[nodiscard]] std::optional<std::vector<Entry>> entries(std::string_view folder) const;

  /// With all links followed. Nothing if the path does not exist or may not be served.
  [[nodiscard]] std::optional<std::filesystem::path> resolve(std::string_view path) const;

 private:
  [[nodiscard]] std::optional<Image> try_open(std::string_view path) const;
  [[nodiscard]] std::optional<Image> search(std::string_view id) const;

  std::filesystem::path root_;
  std::filesystem::path hidden_;
  bool follow_outside_links_;
};

}  // namespace platen::store
