#include "imaging/masters/fingerprint.hpp"

#include "support/hash.hpp"

namespace platen::imaging {

std::string fingerprint_of(const ByteSource& source) {
  constexpr std::uint64_t pieces = 5;
  constexpr std::uint64_t piece_size = 4096;
  const std::uint64_t size = source.size();
  Sha256 hash;
  hash.add(std::to_string(size) + ' ');
  if (size <= pieces * piece_size) {
    hash.add(source.read(0, size));
  } else {
    for (std::uint64_t piece = 0; piece < pieces; ++piece) {
      hash.add(source.read((size - piece_size) * piece / (pieces - 1), piece_size));
    }
  }
  return hash.hex().substr(0, 32);
}

}  // namespace platen::imaging
