#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace platen::store {

/// Where things lie in STATE.
class StateFolder {
 public:
  explicit StateFolder(std::filesystem::path root) : root_(std::move(root)) {}

  /// Makes it if it is missing. Throws unless it can be written.
  void prepare() const;

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }
  [[nodiscard]] std::filesystem::path scratch() const { return root_ / "scratch"; }
  [[nodiscard]] std::filesystem::path catalogue() const { return root_ / "catalog"; }
  [[nodiscard]] std::filesystem::path search() const { return root_ / "search"; }
  [[nodiscard]] std::filesystem::path token() const { return root_ / "token"; }
  /// The key that signs readers' cookies and tokens.
  [[nodiscard]] std::filesystem::path secret() const { return root_ / "secret"; }
  /// What one of these two files holds. It is made if there is none.
  [[nodiscard]] std::string kept_secret(const std::filesystem::path& file) const;
  /// The file for every NamedLock.
  [[nodiscard]] std::filesystem::path locks() const { return root_ / "locks"; }
  [[nodiscard]] std::filesystem::path packs() const { return root_ / "packs"; }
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
};

/// Held shared by whoever adds or reads a pack's files, and alone to remove any.
inline std::string pack_lock_name(std::string_view book_id) {
  return "pack " + std::string(book_id);
}

/// Held alone by a backup, and shared by whoever removes files from a pack.
constexpr std::string_view backup_lock_name = "backup";

}  // namespace platen::store
