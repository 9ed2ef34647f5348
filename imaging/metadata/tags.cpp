#include "imaging/metadata/tags.hpp"

#include <array>

#include "imaging/metadata/packets.hpp"
#include "imaging/metadata/values.hpp"
#include "support/io/little_endian.hpp"

namespace platen::imaging::metadata {

Tags::Tags(const ByteSource& source) : source_(&source) {
  const std::string header = source.read(0, 8);
  is_little_endian_ = header.starts_with("II");
  const std::uint64_t version = number(header.substr(2, 2));
  if (version != 42 && version != 43) fail(Fault::damaged_file, "the Exif packet has no header");
  word_ = version == 43 ? 8 : 4;
  read_entries(number(source.read(word_, word_)));
}

std::optional<Tags> Tags::directory(int tag) const {
  const std::string offset = bytes(tag);
  if (offset.size() != 4 && offset.size() != 8) return std::nullopt;
  Tags inner = *this;
  inner.read_entries(number(offset));
  return inner;
}

std::string Tags::bytes(int tag) const {
  constexpr std::array<std::uint8_t, 19> size_by_type{0, 1, 1, 2, 4, 8, 1, 1, 2, 4,
                                                      8, 4, 8, 4, 0, 0, 8, 8, 8};
  const std::string_view found = entry(tag);
  if (found.empty()) return {};
  const std::uint64_t type = number(found.substr(2, 2));
  const std::uint64_t count = number(found.substr(4, word_));
  if (type >= size_by_type.size() || count > largest_packet) return {};
  const std::uint64_t length = count * size_by_type[type];
  const std::string_view value = found.substr(4 + word_);
  if (length <= word_) return std::string(value.substr(0, length));
  const std::uint64_t offset = number(value);
  if (length > largest_packet || offset > source_->size() || length > source_->size() - offset)
    return {};
  return source_->read(offset, length);
}

std::vector<double> Tags::fractions(int tag) const {
  constexpr std::uint64_t rational_type = 5;
  const std::string stored = bytes(tag);
  std::vector<double> values;
  if (stored.empty() || number(entry(tag).substr(2, 2)) != rational_type) return values;
  for (std::size_t at = 0; at < stored.size(); at += 8) {
    const auto denominator = static_cast<double>(number(stored.substr(at + 4, 4)));
    const auto numerator = static_cast<double>(number(stored.substr(at, 4)));
    values.push_back(denominator == 0 ? 0 : numerator / denominator);
  }
  return values;
}

void Tags::read_entries(std::uint64_t offset) {
  constexpr std::uint64_t most_tags = 4096;
  const std::size_t count_size = word_ == 8 ? 8 : 2;
  source_->require(offset, count_size);
  const std::uint64_t count = number(source_->read(offset, count_size));
  entries_ =
      source_->read_at_most(offset + count_size, std::min(count, most_tags) * (4 + (2 * word_)));
}

std::string_view Tags::entry(int tag) const {
  const std::size_t size = 4 + (2 * word_);
  for (std::string_view rest = entries_; rest.size() >= size; rest.remove_prefix(size)) {
    if (std::cmp_equal(number(rest.substr(0, 2)), tag)) return rest.substr(0, size);
  }
  return {};
}

std::uint64_t Tags::number(std::string_view bytes) const {
  return is_little_endian_ ? read_little_endian(bytes) : big_endian(bytes);
}

}  // namespace platen::imaging::metadata
