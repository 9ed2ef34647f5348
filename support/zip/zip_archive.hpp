#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen {

/// A ZIP whose members are read where they lie. Thread-safe. Damage throws Fault::damaged_file.
class ZipArchive {
 public:
  struct Member {
    std::string name;  ///< In UTF-8, with `/` between folders.
    std::uint64_t index = 0;
    std::uint64_t size = 0;
    std::uint32_t crc32 = 0;
    bool is_compressed = false;
    std::string refusal;  ///< Why `open` would refuse this member; empty if it would not.
  };

  /// Reads the directory.
  explicit ZipArchive(std::shared_ptr<const ByteSource> source);

  /// The files, in the archive's order.
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }

  /// An uncompressed member is read as a range of the archive. A compressed member is unpacked as
  /// far as it is read, into memory or a nameless file in `scratch_folder`.
  [[nodiscard]] std::shared_ptr<const ByteSource> open(
      const Member& member, const std::filesystem::path& scratch_folder) const;

 private:
  struct Handle;
  class Unpacker;

  std::shared_ptr<Handle> handle_;
  std::vector<Member> members_;
};

}  // namespace platen
