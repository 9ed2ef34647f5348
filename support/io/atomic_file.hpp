#pragma once

#include <filesystem>
#include <string_view>

#include "support/io/file.hpp"

namespace platen {

/// Writes a file that appears under its name whole and durable, or not at all. Until `publish` it
/// is a hidden file in the same folder, which only a crash leaves behind. Failures throw
/// Fault::disk_full or Fault::system.
class AtomicFile {
 public:
  /// Makes the folder if it is missing.
  explicit AtomicFile(std::filesystem::path folder, mode_t mode = 0666);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  void append(std::string_view bytes);
  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Syncs the file and gives it its name, replacing any file of that name.
  void publish(std::string_view name);

 private:
  std::filesystem::path folder_;
  std::filesystem::path temporary_;
  Descriptor file_;
  std::uint64_t size_ = 0;
};

void write_atomically(const std::filesystem::path& path, std::string_view bytes,
                      mode_t mode = 0666);

/// Makes a folder and its missing parents, and syncs them so that they outlast a power cut.
void make_folders(const std::filesystem::path& folder);
/// Makes the names in a folder outlast a power cut.
void sync_folder(const std::filesystem::path& folder);

}  // namespace platen
