#include "support/text/find.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "support/text/strings.hpp"

namespace platen {
namespace {

using Block = char __attribute__((vector_size(16)));

Block block_at(const char* bytes) {
  Block block;
  std::memcpy(&block, bytes, sizeof block);
  return block;
}

}  // namespace

bool short_text_contains(std::string_view text, std::string_view needle) {
  const std::size_t last = needle.size() - 1;
  if (needle.size() < 2 || text.size() < last + sizeof(Block)) return contains(text, needle);
  // Three of its bytes are compared at sixteen places at once, which rules out nearly all texts.
  const auto candidates_at = [&](const char* place) {
    return (block_at(place) == needle[0]) & (block_at(place + 1) == needle[1]) &
           (block_at(place + last) == needle[last]);
  };
  const char* const end = text.data() + text.size() - last - sizeof(Block);
  auto candidates = candidates_at(end);
  for (const char* place = text.data(); place < end; place += sizeof(Block))
    candidates |= candidates_at(place);
  const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(candidates);
  return (low | high) != 0 && (needle.size() <= 3 || contains(text, needle));
}

}  // namespace platen
