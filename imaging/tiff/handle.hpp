#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include <tiffio.h>

#include "support/io/byte_source.hpp"

namespace platen::imaging::tiff {

/// An open libtiff file that reads from a ByteSource, for one thread. Opening reads no table of
/// tiles, so it is cheap.
class Handle {
 public:
  /// Opens the directory at the offset `directory`, or the first if that is 0. The source must
  /// outlive the handle. Throws Fault::damaged_file.
  explicit Handle(const ByteSource& source, std::uint64_t directory = 0);
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() = default;

  [[nodiscard]] TIFF* get() const { return tiff_.get(); }

  /// A tag with one value, or its default, or else `fallback`.
  template <class Value>
  [[nodiscard]] Value field(std::uint32_t tag, Value fallback = 0) const {
    TIFFGetFieldDefaulted(get(), tag, &fallback);
    return fallback;
  }

  /// A tag that is a run of bytes; empty if absent.
  [[nodiscard]] std::string bytes(std::uint32_t tag) const;

  /// Throws Fault::damaged_file with libtiff's cause if a call failed or pixels were lost.
  void check(bool succeeded) const;
  /// Use this instead of `check` after decoding, where libtiff may report an error and still go on.
  void check_pixels(bool succeeded) const { check(succeeded && error_.empty()); }

 private:
  ByteCursor cursor_;
  std::string error_;
  std::string lost_pixels_;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff_{nullptr, TIFFClose};
};

}  // namespace platen::imaging::tiff
