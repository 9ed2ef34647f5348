#include "support/zip/zip_writer.hpp"

#include <algorithm>
#include <initializer_list>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/little_endian.hpp"

namespace platen {
namespace {

// A field that holds one of these has its value in a ZIP64 record.
constexpr std::uint64_t most_16 = 0xffff;
constexpr std::uint64_t most_32 = 0xffff'ffff;

constexpr std::uint64_t plain_version = 10;
constexpr std::uint64_t zip64_version = 45;
constexpr std::uint64_t first_day_of_1980 = 0x21;

struct Field {
  std::uint64_t value;
  int bytes;
};

std::string record(std::initializer_list<Field> fields) {
  std::string out;
  for (const Field& field : fields) append_little_endian(out, field.value, field.bytes);
  return out;
}

}  // namespace

void ZipWriter::put(std::string_view bytes) {
  write_(bytes);
  size_ += bytes.size();
}

ZipWriter::Placed ZipWriter::add(std::string_view name, const ByteSource& content) {
  if (content.size() >= most_32) fail(Fault::system, "{} is too large for its ZIP", name);
  std::uint32_t crc = 0;
  for_each_piece(content, [&](std::string_view piece) { crc = crc32_of(piece, crc); });

  const std::uint64_t start = size_;
  const bool is_far = start >= most_32;
  const std::uint64_t version = is_far ? zip64_version : plain_version;
  // After the version: no flags, no compression, midnight.
  const std::string common = record({{version, 2},
                                     {0, 6},
                                     {first_day_of_1980, 2},
                                     {crc, 4},
                                     {content.size(), 4},
                                     {content.size(), 4},
                                     {name.size(), 2}});
  put(fmt::format("PK\3\4{}{}{}", common, record({{0, 2}}), name));
  const Placed placed{size_, static_cast<std::uint32_t>(content.size()), crc};
  for_each_piece(content, [&](std::string_view piece) { put(piece); });

  const std::string extra = is_far ? record({{1, 2}, {8, 2}, {start, 8}}) : "";
  // Between the two: no comment, the first disk, no attributes.
  directory_ +=
      fmt::format("PK\1\2{}{}{}{}{}", record({{version, 2}}), common,
                  record({{extra.size(), 2}, {0, 10}, {std::min(start, most_32), 4}}), name, extra);
  ++members_;
  return placed;
}

void ZipWriter::finish(std::string_view comment) {
  const std::uint64_t start = size_;
  put(directory_);
  if (members_ >= most_16 || size_ >= most_32) {
    const std::uint64_t end = size_;
    put("PK\6\6" + record({{44, 8},
                           {zip64_version, 2},
                           {zip64_version, 2},
                           {0, 8},
                           {members_, 8},
                           {members_, 8},
                           {directory_.size(), 8},
                           {start, 8}}));
    put("PK\6\7" + record({{0, 4}, {end, 8}, {1, 4}}));
  }
  const std::uint64_t count = std::min(members_, most_16);
  put("PK\5\6" + record({{0, 4},
                         {count, 2},
                         {count, 2},
                         {directory_.size(), 4},
                         {std::min(start, most_32), 4},
                         {comment.size(), 2}}));
  put(comment);
}

}  // namespace platen
