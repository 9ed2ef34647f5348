#include "imaging/readers/fingerprint.hpp"

#include <bitset>

#include "support/hash.hpp"

namespace platen::imaging {

namespace {

constexpr std::uint64_t pieces = 5;
constexpr std::uint64_t piece_size = 4096;
constexpr std::uint64_t largest_read_whole = 256 << 20;

bool is_varied(std::string_view piece) {
  std::bitset<256> seen;
  for (const char byte : piece) seen.set(static_cast<unsigned char>(byte));
  return seen.count() > 8;
}

}  // namespace

std::vector<std::string> samples_of(const ByteSource& source) {
  const std::uint64_t size = source.size();
  std::vector<std::string> samples;
  for (std::uint64_t number = 0; number < pieces && size > pieces * piece_size; ++number)
    samples.push_back(source.read((size - piece_size) * number / (pieces - 1), piece_size));
  return samples;
}

std::string fingerprint_of(const ByteSource& source) {
  const std::uint64_t size = source.size();
  const std::vector<std::string> samples = samples_of(source);
  std::string sample = std::to_string(size) + ' ';
  int varied = 0;
  for (std::size_t number = 0; number < samples.size(); ++number) {
    if (number > 0 && number + 1 < pieces && is_varied(samples[number])) ++varied;
    sample += samples[number];
  }
  // Pieces of blank paper, in an uncompressed file, tell no page from another.
  const bool is_telling = varied >= 2 || size > largest_read_whole;
  return (is_telling ? sha256_hex(sample) : sha256_hex(source)).substr(0, 32);
}

}  // namespace platen::imaging
