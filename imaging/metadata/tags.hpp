#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen::imaging::metadata {

/// One directory of tags in a TIFF, a BigTIFF or an Exif packet, whose values are read on demand.
/// libexif cannot read by ranges, and libtiff refuses a directory that has no pixels.
class Tags {
 public:
  /// The first directory. `source` must outlive the tags. Throws Fault::damaged_file.
  explicit Tags(const ByteSource& source);

  /// The directory that a tag points to, if there is one. Throws Fault::damaged_file.
  [[nodiscard]] std::optional<Tags> directory(int tag) const;

  /// A tag's value as it is stored. Empty if it is absent, too large or outside the file.
  [[nodiscard]] std::string bytes(int tag) const;
  /// Empty unless the tag holds unsigned fractions. 0/0, which means unknown, gives 0.
  [[nodiscard]] std::vector<double> fractions(int tag) const;

 private:
  void read_entries(std::uint64_t offset);
  [[nodiscard]] std::string_view entry(int tag) const;
  [[nodiscard]] std::uint64_t number(std::string_view bytes) const;

  const ByteSource* source_;
  bool is_little_endian_ = false;
  std::size_t word_ = 4;  ///< The bytes in an offset or a count.
  std::string entries_;
};

}  // namespace platen::imaging::metadata
