#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "support/io/byte_source.hpp"

namespace platen {

/// Gives a text file of any size as UTF-8, piece by piece. Editors save a file anew and leave its
/// declaration as it was, so the bytes decide first: UTF-16, then UTF-8, then the encoding that an
/// XML or HTML file declares, and last Windows-1252.
class Utf8Reader {
 public:
  /// Throws Fault::damaged_file if the declared encoding is unknown.
  explicit Utf8Reader(const ByteSource& source);

  /// Returns the next piece, or "" at the end. A byte that cannot be read becomes U+FFFD, and a
  /// control character that XML forbids becomes a space.
  std::string next();

 private:
  /// Moves the offset past the bytes that it has used.
  std::string converted(std::string bytes);

  const ByteSource* source_;
  std::uint64_t offset_ = 0;
  bool keeps_ascii_ = false;  ///< A piece that is all ASCII needs no converting.
  std::unique_ptr<void, int (*)(void*)> converter_;
};

}  // namespace platen
