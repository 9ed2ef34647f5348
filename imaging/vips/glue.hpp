#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include <vips/vips.h>

#include "imaging/pixels/rows.hpp"
#include "support/error.hpp"

namespace platen::imaging::vips {

struct Unref {
  void operator()(void* object) const { g_object_unref(object); }
};

template <class Object>
using Owned = std::unique_ptr<Object, Unref>;
using Image = Owned<VipsImage>;

/// Starts libvips, unless it has been started. Thread-safe.
void start();

/// Unless `status` is 0, throws an Error whose message is `what` followed by libvips's cause.
void check(int status, Fault fault, std::string_view what);

/// Runs a libvips operation, such as vips_flip, whose first arguments are its input and its output.
template <class Operation, class... Arguments>
Image operate(Operation operation, const Image& in, Arguments... arguments) {
  VipsImage* out = nullptr;
  check(operation(in.get(), &out, arguments..., nullptr), Fault::system, "libvips failed");
  return Image(out);
}

/// Reads all the rows into a Spool, and returns an image of which libvips can read any part.
Image image_from(Rows& rows, const std::filesystem::path& scratch_folder);

/// Computes parts of an image on the calling thread, where libvips's sinks would start a pool.
class RegionReader {
 public:
  explicit RegionReader(const Image& image);

  /// False on failure, with the cause left for `check`.
  [[nodiscard]] bool prepare(const Rect& area);
  /// (x, y) must lie inside the area last prepared.
  [[nodiscard]] const std::uint8_t* at(Pixels x, Pixels y) const;

 private:
  Owned<VipsRegion> region_;
};

}  // namespace platen::imaging::vips
