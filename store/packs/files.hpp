#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "support/io/atomic_file.hpp"
#include "support/io/file.hpp"
#include "support/io/spool.hpp"

// The files of packs, wherever they lie. A path that starts with s3:// is an object in a bucket,
// and any call for one throws Fault::busy while that is out of reach.
namespace platen::store::files {

/// Whether `share` has given the file another name for the same bytes on disk.
bool has_other_names(const std::filesystem::path& file);

/// The ways in which the places for packs differ that their users have to allow for.
struct Traits {
  bool has_costly_requests = false;  ///< Every listing takes time, and may cost money.
  bool has_outages = false;          ///< All of it can be out of reach for a while.
};
Traits traits_of(const std::filesystem::path& folder);

/// Nothing if there is no such file.
std::optional<FileStamp> stamp_of(const std::filesystem::path& file);
/// Throws Fault::not_found or Fault::system.
std::shared_ptr<const StampedSource> open(const std::filesystem::path& file);
/// The same for one that is named by its content. From a bucket that takes no request, and only
/// reading shows if it is missing. `stored_ns` tells a repaired file from the one before.
std::shared_ptr<const StampedSource> open_unchanging(const std::filesystem::path& file,
                                                     std::uint64_t bytes,
                                                     std::int64_t stored_ns = 0);
/// All of a small one. Nothing if it is missing.
std::optional<std::string> read(const std::filesystem::path& file);

struct Entry {
  std::filesystem::path path;
  FileStamp stamp;
};
/// Not its folders. Empty if it is missing.
std::vector<Entry> files_in(const std::filesystem::path& folder);
std::vector<std::filesystem::path> folders_in(const std::filesystem::path& folder);

/// A file that appears under its name whole and durable, or not at all.
class Writer {
 public:
  Writer(std::filesystem::path folder, const std::filesystem::path& scratch_folder);

  void append(std::string_view bytes);
  [[nodiscard]] std::uint64_t size() const { return file_ ? file_->size() : spool_.size(); }
  void publish(std::string_view name);

 private:
  std::filesystem::path folder_;
  std::optional<AtomicFile> file_;
  Spool spool_;  ///< Instead, for a bucket.
};

/// Likewise.
void write(const std::filesystem::path& file, const ByteSource& content);
void write(const std::filesystem::path& file, std::string_view content);

/// Gives a file a second name, which replaces any other file of that name. It is copied where there
/// are no hard links. False if there is no such file.
bool share(const std::filesystem::path& file, const std::filesystem::path& name);
/// Makes the names that `share` has given in a folder outlast a power cut.
void sync(const std::filesystem::path& folder);

void remove(const std::filesystem::path& file);
/// With all that is in it.
void remove_folder(const std::filesystem::path& folder);
void remove_folder_if_empty(const std::filesystem::path& folder);

}  // namespace platen::store::files
