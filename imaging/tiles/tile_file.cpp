#include "imaging/tiles/tile_file.hpp"

#include <charconv>
#include <chrono>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/spool.hpp"

namespace platen::imaging {
namespace {

/// The ZIP's comment, and so its last bytes: this, then the index's offset, size and checksum.
constexpr std::string_view comment_start = "Platen tiles ";
constexpr std::size_t comment_size = comment_start.size() + 32;

/// Bytes that are not cleared before they are read into.
class Buffer final : public ByteSource {
 public:
  explicit Buffer(std::size_t size)
      : size_(size), bytes_(std::make_unique_for_overwrite<char[]>(size)) {}

  [[nodiscard]] char* data() { return bytes_.get(); }
  [[nodiscard]] std::string_view view() const { return {bytes_.get(), size_}; }
  [[nodiscard]] std::uint64_t size() const override { return size_; }
  [[nodiscard]] std::optional<std::string_view> in_memory() const override { return view(); }
  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    return offset < size_ ? view().copy(static_cast<char*>(out), count, offset) : 0;
  }

 private:
  std::size_t size_;
  std::unique_ptr<char[]> bytes_;
};

void check(std::uint32_t crc32, const TileIndex::Entry& entry) {
  if (crc32 != entry.crc32) fail(Fault::damaged_file, "the bytes at {} are damaged", entry.offset);
}

template <class Number>
Number hex_number(std::string_view digits) {
  Number value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
  return value;
}

TileIndex read_index(const ByteSource& source) {
  // From a bucket, one request then usually brings both the comment and the index.
  if (const auto tail = std::min<std::uint64_t>((source.size() / 256) + 2048, source.size());
      !source.in_file())
    std::ignore = source.read(source.size() - tail, tail);
  const std::string comment = source.read(
      source.size() - std::min<std::uint64_t>(source.size(), comment_size), comment_size);
  if (!comment.starts_with(comment_start))
    fail(Fault::damaged_file, "its end is missing or damaged");
  const std::string_view digits = std::string_view(comment).substr(comment_start.size());
  const TileIndex::Entry entry{hex_number<std::uint64_t>(digits.substr(0, 16)),
                               hex_number<std::uint32_t>(digits.substr(16, 8)),
                               hex_number<std::uint32_t>(digits.substr(24))};
  source.require(entry.offset, entry.size);
  const std::string bytes = source.read(entry.offset, entry.size);
  check(crc32_of(bytes), entry);
  return TileIndex::parse(bytes);
}

}  // namespace

TileFile::TileFile(std::shared_ptr<const ByteSource> source)
    : source_(std::move(source)),
      index_(read_index(*source_)),
      trusted_until_(index_.entries().size()) {}

std::shared_ptr<const ByteSource> TileFile::read(const Entry& entry) const {
  if (entry.size <= Spool::memory_limit) {
    auto buffer = std::make_shared<Buffer>(entry.size);
    source_->read(entry.offset, buffer->data(), entry.size);
    check(crc32_of(buffer->view()), entry);
    return buffer;
  }
  auto range = std::make_shared<const SourceRange>(source_, entry.offset, entry.size);
  std::uint32_t crc32 = 0;
  for_each_piece(*range, [&](std::string_view piece) { crc32 = crc32_of(piece, crc32); });
  check(crc32, entry);
  return range;
}

std::shared_ptr<const ByteSource> TileFile::read_if_ready(const Entry& entry) const {
  if (entry.size > Spool::memory_limit) return nullptr;
  constexpr std::int32_t seconds_trusted = 30;
  const auto second = static_cast<std::int32_t>(
      std::chrono::steady_clock::now().time_since_epoch() / std::chrono::seconds(1));
  auto& trusted_until = trusted_until_.at(&entry - index_.entries().data());
  if (second < trusted_until && !source_->has_changed()) {
    if (source_->in_file())
      return std::make_shared<const SourceRange>(source_, entry.offset, entry.size);
    if (auto copy = source_->local_copy(entry.offset, entry.size)) return copy;
  }
  auto buffer = std::make_shared<Buffer>(entry.size);
  if (!source_->read_if_ready(entry.offset, buffer->data(), entry.size)) return nullptr;
  if (crc32_of(buffer->view()) != entry.crc32) return nullptr;
  trusted_until = second + seconds_trusted;
  return buffer;
}

void TileFileWriter::add(const iiif::Plan& plan, const ByteSource& jpeg) {
  // A corner of one pixel is the same tile at several scale factors.
  if (!index_.find(plan)) index_.put(plan, zip_.add(index_.path_of(plan), jpeg));
}

void TileFileWriter::finish() {
  const auto placed = zip_.add("index", Spool::holding(index_.bytes()));
  zip_.finish(fmt::format("{}{:016x}{:08x}{:08x}", comment_start, placed.offset, placed.size,
                          placed.crc32));
}

}  // namespace platen::imaging
