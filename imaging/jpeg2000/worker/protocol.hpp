#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "imaging/jpeg2000/codestream.hpp"

/// What the server and platen-jpeg2000 say to each other. They are built together, so structs go
/// over the channel as they lie in memory.
namespace platen::imaging::jpeg2000 {

/// About how much is sent at a time.
constexpr std::uint64_t transfer_bytes = std::uint64_t{128} * 1024;

/// A request to decode an area of one tile. The server sends a Job and the first `transfer_bytes`
/// of the codestream, or all of a shorter codestream.
struct Job {
  std::uint64_t codestream_size = 0;
  int reduce = 0;
  int threads = 1;
  /// The worker keeps its memory for the next job, rather than give it back to the system.
  bool keeps_memory = false;
  Rect area;    ///< On the codestream's reference grid.
  Rect pixels;  ///< The same area, on the grid of the level.
  std::size_t component_count = 0;
  std::array<Component, most_components> component_slots{};

  [[nodiscard]] std::span<const Component> components() const {
    return {component_slots.data(), component_count};
  }
};

/// The worker answers a Job with any number of `read` messages, and then `samples` or `failure`.
struct Message {
  enum class Kind : std::uint64_t {
    read,     ///< The server is to send this range of the codestream.
    samples,  ///< All rows follow, interleaved, unsigned, at most 16 bits, none subsampled.
    failure,  ///< `length` bytes of text follow.
  };
  Kind kind = Kind::samples;
  std::uint64_t offset = 0;
  std::uint64_t length = 0;
};

constexpr int sample_bits(const Component& component) {
  return std::min(component.bits, 16);
}

/// 1 or 2.
inline int bytes_per_sample(std::span<const Component> components) {
  return std::ranges::all_of(components, [](const Component& c) { return c.bits <= 8; }) ? 1 : 2;
}

}  // namespace platen::imaging::jpeg2000
