#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace platen::store {

/// The paths in the state folder, where Platen keeps all that it makes: the catalogue, the search
/// index, and a pack (a folder of tiles, text and a manifest) for each book.
class StateFolder {
 public:
  /// If `bucket` is given, as s3://bucket/prefix, the packs lie there.
  explicit StateFolder(std::filesystem::path root, std::string bucket = "")
      : root_(std::move(root)), bucket_(std::move(bucket)) {}

  /// The state folder at `root`, with the bucket that it was last used with, if any.
  static StateFolder as_noted(const std::filesystem::path& root);
  /// Keeps the packs in this bucket from now on. Throws Fault::bad_setting if that would leave
  /// local packs behind.
  void use_bucket(const std::string& bucket);

  /// Makes the folder if it is missing. Throws if it cannot be written.
  void prepare() const;

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }
  [[nodiscard]] std::filesystem::path scratch() const { return root_ / "scratch"; }
  [[nodiscard]] std::filesystem::path catalogue() const { return root_ / "catalog"; }
  [[nodiscard]] std::filesystem::path catalogue_copies() const { return root_ / "catalog-copies"; }
  /// The catalogue as it was before it was upgraded from that format.
  [[nodiscard]] std::filesystem::path catalogue_of_format(int format) const {
    return root_ / ("catalog-format-" + std::to_string(format));
  }
  [[nodiscard]] std::filesystem::path search() const { return root_ / "search"; }
  [[nodiscard]] std::filesystem::path token() const { return root_ / "token"; }
  /// The key that signs readers' cookies and tokens.
  [[nodiscard]] std::filesystem::path secret() const { return root_ / "secret"; }
  /// Reads `token()` or `secret()`. If the file is missing, it is made with a random value.
  [[nodiscard]] std::string kept_secret(const std::filesystem::path& file) const;
  /// The file for every NamedLock.
  [[nodiscard]] std::filesystem::path locks() const { return root_ / "locks"; }
  /// The folder that caches what has been fetched from buckets.
  [[nodiscard]] std::filesystem::path cache() const { return root_ / "cache"; }

  [[nodiscard]] const std::string& bucket() const { return bucket_; }
  [[nodiscard]] std::filesystem::path bucket_note() const { return root_ / "packs-bucket"; }
  [[nodiscard]] std::filesystem::path local_packs() const { return root_ / "packs"; }
  /// This path and all below it may lie in a bucket, so reach them through packs/files.hpp.
  [[nodiscard]] std::filesystem::path packs() const {
    return bucket_.empty() ? local_packs() : std::filesystem::path(bucket_);
  }
  /// The path of a pack's file from "packs/" on, whether it lies here or in a bucket.
  [[nodiscard]] std::string short_name(const std::filesystem::path& pack_file) const {
    return "packs" + pack_file.string().substr(packs().native().size());
  }
  /// What a cluster keeps beside its packs.
  [[nodiscard]] std::filesystem::path cluster_files() const { return packs() / "_cluster"; }
  [[nodiscard]] std::filesystem::path pack(std::string_view book_id) const {
    return packs() / book_id;
  }
  [[nodiscard]] std::filesystem::path manifest(std::string_view book_id) const {
    return pack(book_id) / "manifest.json";
  }

  /// `archive` and `candidates` hold a pack for each such version of the book, named by its number.
  [[nodiscard]] std::filesystem::path archive(std::string_view book_id) const {
    return packs() / "_archive" / book_id;
  }
  [[nodiscard]] std::filesystem::path candidates(std::string_view book_id) const {
    return packs() / "_candidates" / book_id;
  }
  /// Holds the page images of all the book's versions, by their hashes. Packs have links to them.
  [[nodiscard]] std::filesystem::path images(std::string_view book_id) const {
    return packs() / "_images" / book_id;
  }
  [[nodiscard]] std::filesystem::path image(std::string_view book_id,
                                            const std::string& sha256) const {
    return images(book_id) / (sha256 + ".jpg");
  }
  /// A file that names the library with which this state folder was last used.
  [[nodiscard]] std::filesystem::path library() const { return root_ / "library"; }

  /// Throws Fault::disk_full if the free space is down to the reserve for the catalogue and
  /// serving.
  void require_room() const;

 private:
  std::filesystem::path root_;
  std::string bucket_;
};

/// Take this lock shared to add or read a pack's files, and exclusively to remove any.
inline std::string pack_lock_name(std::string_view book_id) {
  return "pack " + std::string(book_id);
}

/// Take this lock shared while a reply is sent from a pack's files, so that they are not removed
/// meanwhile. Unlike the lock of `pack_lock_name`, it holds up no other work.
inline std::string sending_lock_name(std::string_view book_id) {
  return "sending " + std::string(book_id);
}

/// A backup takes this lock exclusively, and whoever removes files from a pack takes it shared.
constexpr std::string_view backup_lock_name = "backup";
/// Take this lock shared while the catalogue is open, and exclusively to move or replace the state.
constexpr std::string_view use_lock_name = "in use";

}  // namespace platen::store
