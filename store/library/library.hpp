#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/io/file.hpp"
#include "support/time.hpp"

namespace platen::store {

/// The scans, in a folder or a bucket. Nothing is opened but through it, and it lets no path or
/// link lead outside. Paths are relative to it, with `/` between names. Thread-safe. Every call may
/// wait for the disk or the network, and throws Fault::busy if the library itself is out of reach.
class Library {
 public:
  struct Options {
    bool follow_outside_links = false;
    Moment freshness = 0;  ///< How long what a bucket has said is taken to hold.
  };
  /// The ways in which kinds of storage differ that their users have to allow for.
  struct Traits {
    /// Every listing and look-up is a request that takes time and may cost money. So what the
    /// catalogue or an earlier listing says is preferred to asking again.
    bool has_costly_requests = false;
    /// It can be out of reach as a whole for a while. Fault::busy then says nothing about the file
    /// that was asked for: that file has neither changed nor gone.
    bool has_outages = false;
    /// So many small reads are worth making at once, because each is mostly waiting.
    std::size_t parallel_reads = 1;
  };
  struct Image {
    std::string path;
    std::shared_ptr<const StampedSource> file;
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
    std::vector<std::string> passed_over;  ///< The names for which `is_passed_over` holds.
  };

  /// A path, or s3://bucket/prefix. Throws Fault::bad_setting if it is no folder that can be read.
  static std::unique_ptr<Library> at(const std::string& location, Options options);
  virtual ~Library() = default;

  /// As it was given, for another process to open.
  [[nodiscard]] virtual std::string location() const = 0;
  /// With all links followed.
  [[nodiscard]] virtual std::string real_location() const = 0;
  [[nodiscard]] std::string name() const {
    return std::filesystem::path(real_location()).filename();
  }
  [[nodiscard]] virtual Traits traits() const = 0;
  [[nodiscard]] virtual bool is_empty() const = 0;
  /// Why the library as a whole is out of reach; empty if it is not.
  [[nodiscard]] std::string outage() const;

  /// Nothing in this folder is found any more. Call it before there are threads.
  virtual void hide(const std::filesystem::path& folder) = 0;

  /// `id` is a path, with or without its extension. Throws Fault::not_found, or Fault::damaged_file
  /// if the file cannot be opened.
  [[nodiscard]] Image open_image(std::string_view id) const;
  /// Any file, by its exact path. Null if there is none; otherwise throws as `open_image`.
  [[nodiscard]] virtual std::shared_ptr<const StampedSource> open_file(
      std::string_view path) const = 0;
  /// Whether a file has a master's extension or a master's content.
  [[nodiscard]] bool is_image(std::string_view path) const;

  /// The files and sub-folders that may be served, unsorted. Nothing if there is no such folder.
  [[nodiscard]] virtual std::optional<std::vector<Entry>> entries(
      std::string_view folder) const = 0;
  /// The same as they are at this moment, with each file's stamp. Throws Fault::not_found, or
  /// Fault::busy with the cause if the folder cannot be read to its end.
  [[nodiscard]] virtual Contents examine(std::string_view folder) const = 0;
  /// One name for a folder, by whichever links it is reached. Nothing if it does not exist or may
  /// not be served.
  [[nodiscard]] virtual std::optional<std::filesystem::path> resolve(
      std::string_view path) const = 0;
  /// The other path in the library that this one leads to through symbolic links, if any.
  [[nodiscard]] virtual std::optional<std::string> link_target(std::string_view path) const = 0;

  // These two also see what may not be served.
  /// It differs whenever the folder's names do. Nothing if it is away.
  [[nodiscard]] virtual std::optional<FileStamp> stamp_of_folder(std::string_view folder) const = 0;
  /// Nothing if it cannot be read.
  [[nodiscard]] virtual std::optional<std::vector<std::string>> names_in(
      std::string_view folder) const = 0;

 protected:
  /// Rules out `..`, absolute paths and hidden files in one go.
  static bool is_plain_path(std::string_view path);

  /// What `id` with some extension may be, the likeliest first, at a cost that is the same in a
  /// folder of any size.
  [[nodiscard]] virtual std::vector<std::string> completions_of(std::string_view id) const = 0;
  /// Whether reading its folders may find more than that.
  [[nodiscard]] virtual bool is_worth_searching(std::string_view id) const = 0;

 private:
  [[nodiscard]] std::optional<Image> try_open(std::string_view path) const;
  [[nodiscard]] std::optional<Image> search(std::string_view id) const;
};

}  // namespace platen::store
