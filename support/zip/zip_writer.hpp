#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "support/io/byte_source.hpp"

namespace platen {

/// Writes an uncompressed ZIP in one pass, and says where each member's bytes lie. libzip can do
/// neither. It records no times, so equal members give equal bytes.
class ZipWriter {
 public:
  /// Where a member's bytes lie in the archive, and their checksum.
  struct Placed {
    std::uint64_t offset = 0;
    std::uint32_t size = 0;
    std::uint32_t crc32 = 0;
  };

  explicit ZipWriter(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

  /// `content` must be under 4 GB. The archive may be larger.
  Placed add(std::string_view name, const ByteSource& content);
  void finish(std::string_view comment);

 private:
  void put(std::string_view bytes);

  std::function<void(std::string_view)> write_;
  std::string directory_;
  std::uint64_t members_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace platen
