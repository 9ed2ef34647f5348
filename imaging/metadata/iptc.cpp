#include "imaging/metadata/iptc.hpp"

#include <array>

#include "imaging/metadata/values.hpp"

namespace platen::imaging::metadata {

std::string iptc_in_resources(std::string_view resources) {
  // Each has a signature, a number, a name after its length, and a body after its length. The name
  // and the body are padded to an even size.
  while (resources.size() >= 12) {
    const std::size_t start = 6 + ((big_endian(resources.substr(6, 1)) + 2) / 2 * 2) + 4;
    if (start > resources.size()) break;
    const std::uint64_t length = big_endian(resources.substr(start - 4, 4));
    if (resources.starts_with("8BIM\x04\x04")) return std::string(resources.substr(start, length));
    resources.remove_prefix(std::min(resources.size(), start + length + (length % 2)));
  }
  return {};
}

EmbeddedMetadata read_iptc(std::string_view data_sets) {
  EmbeddedMetadata found;
  EmbeddedValue headline;
  std::array<std::string, 4> place;
  while (data_sets.size() >= 5 && data_sets.front() == '\x1c') {
    std::uint64_t length = big_endian(data_sets.substr(3, 2));
    std::size_t start = 5;
    if (length >= 0x8000) {  // It then counts the bytes of the true length.
      start += length - 0x8000;
      length = big_endian(data_sets.substr(5, start - 5));
    }
    if (start > data_sets.size() || length > data_sets.size() - start) break;
    // Writers often declare no character set, or a wrong one, so each value speaks for itself.
    const std::string_view value = data_sets.substr(start, length);
    constexpr char application_record = 2;
    switch (data_sets[1] == application_record ? big_endian(data_sets.substr(2, 1)) : 0) {
      case 5: add_text(found.title, value); break;
      case 25: add_text(found.subjects, value); break;
      case 55: add_text(found.date, iso_date(value)); break;
      case 80: add_text(found.creators, value); break;
      case 92: place[0] = value; break;
      case 90: place[1] = value; break;
      case 95: place[2] = value; break;
      case 101: place[3] = value; break;
      case 105: add_text(headline, value); break;
      case 110: add_text(found.credit, value); break;
      case 116: add_text(found.rights, value); break;
      case 120: add_text(found.description, value); break;
      default: break;
    }
    data_sets.remove_prefix(start + length);
  }
  if (found.title.texts.empty()) found.title = std::move(headline);
  add_place(found.place, place);
  return found;
}

}  // namespace platen::imaging::metadata
