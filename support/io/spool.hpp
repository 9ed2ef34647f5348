#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/io/byte_source.hpp"
#include "support/io/file.hpp"

namespace platen {

/// Bytes that stay in memory while they are few, and move to a scratch file when they grow. So a
/// large reply to a slow client holds no memory. One thread writes; afterwards any may read.
class Spool final : public ByteSource {
 public:
  static constexpr std::size_t memory_limit = std::size_t{1} << 20;

  /// Makes an empty spool, which overflows into a file in `scratch_folder`.
  static Spool in(std::filesystem::path scratch_folder);
  /// Makes a finished spool that keeps `bytes` in memory, whatever their size.
  static Spool holding(std::string bytes);

  void append(std::string_view bytes) { write(size_, bytes); }
  void write(std::uint64_t offset, std::string_view bytes);
  /// Gives back the memory that was set aside for growth.
  void shrink_to_fit() { memory_.shrink_to_fit(); }

  [[nodiscard]] std::uint64_t size() const override { return size_; }
  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override;
  [[nodiscard]] std::optional<std::string_view> in_memory() const override;

 private:
  Spool() = default;

  std::filesystem::path scratch_folder_;
  std::string memory_;
  std::optional<ScratchFile> file_;
  std::uint64_t size_ = 0;
};

}  // namespace platen
