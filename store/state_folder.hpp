#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace platen::store {

/// Where things lie in STATE.
class StateFolder {
 public:
  /// With `bucket`, which is s3://bucket/prefix, the packs lie there.
  explicit StateFolder(std::filesystem::path root, std::string bucket = "")
      : root_(std::move(root)), bucket_(std::move(bucket)) {}

  /// With the bucket that it was last used with, if any.
  static StateFolder as_noted(const std::filesystem::path& root);
  /// Makes this bucket the one. Throws Fault::bad_setting if that would leave local packs behind.
  void use_bucket(const std::string& bucket);

  /// Makes it if it is missing. Throws unless it can be written.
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
  /// What one of these two files holds. It is made if there is none.
  [[nodiscard]] std::string kept_secret(const std::filesystem::path& file) const;
  /// The file for every NamedLock.
  [[nodiscard]] std::filesystem::path locks() const { return root_ / "locks"; }
  /// What has been fetched from buckets.
  [[nodiscard]] std::filesystem::path cache() const { return root_ / "cache"; }

  [[nodiscard]] const std::string& bucket() const { return bucket_; }
  [[nodiscard]] std::filesystem::path bucket_note() const { return root_ / "packs-bucket"; }
  [[nodiscard]] std::filesystem::path local_packs() const { return root_ / "packs"; }
  /// This and all below it may lie in a bucket, so they are reached through packs/files.hpp.
  [[nodiscard]] std::filesystem::path packs() const {
    return bucket_.empty() ? local_packs() : std::filesystem::path(bucket_);
  }
  /// "packs/" and the rest of its path.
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

  /// Each of these has a pack for each of the book's versions, named by its number.
  [[nodiscard]] std::filesystem::path archive(std::string_view book_id) const {
    return packs() / "_archive" / book_id;
  }
  [[nodiscard]] std::filesystem::path candidates(std::string_view book_id) const {
    return packs() / "_candidates" / book_id;
  }
  /// The page images of all its versions, by their hashes. Packs have links to them.
  [[nodiscard]] std::filesystem::path images(std::string_view book_id) const {
    return packs() / "_images" / book_id;
  }
  [[nodiscard]] std::filesystem::path image(std::string_view book_id,
                                            const std::string& sha256) const {
    return images(book_id) / (sha256 + ".jpg");
  }
  /// Holds the path of the library that it was last used with.
  [[nodiscard]] std::filesystem::path library() const { return root_ / "library"; }

  /// Throws Fault::disk_full when only the space is left that the catalogue and serving need.
  void require_room() const;

 private:
  std::filesystem::path root_;
  std::string bucket_;
};

/// Held shared by whoever adds or reads a pack's files, and alone to remove any.
inline std::string pack_lock_name(std::string_view book_id) {
  return "pack " + std::string(book_id);
}

/// Held shared while a reply is sent from a pack's files, which are not removed meanwhile. Unlike
/// the lock above, it holds up no other work.
inline std::string sending_lock_name(std::string_view book_id) {
  return "sending " + std::string(book_id);
}

/// Held alone by a backup, and shared by whoever removes files from a pack.
constexpr std::string_view backup_lock_name = "backup";
/// Held shared by whoever has the catalogue open, and alone to move the state anywhere.
constexpr std::string_view use_lock_name = "in use";

}  // namespace platen::store
