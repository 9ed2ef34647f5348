#include "indexer/worker/source_reader.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::indexer {

void SourceReader::use(const store::PageSource& source, const FileStamp& stamp,
                       const std::function<void(const store::LocatedPage&)>& work) const {
  const store::LocatedPage place{source, library_->open_file(source.file)};
  const auto check_unchanged = [&] {
    if (!place.file || place.file->stamp() != stamp || place.file->has_changed()) {
      fail(Fault::changed, "its file is away, or has changed");
    }
  };
  check_unchanged();
  try {
    work(place);
  } catch (const Error&) {
    check_unchanged();
    throw;
  }
  check_unchanged();
}

std::string SourceReader::hash_of(const store::LocatedPage& place, const ByteSource& bytes) {
  const store::PageSource& source = place.source;
  std::string version = store::version_of({source.file, source.member}, place.file->stamp());
  if (version == hashed_version_) return hash_;
  Sha256 hash;
  std::uint32_t crc32 = 0;
  for_each_piece(bytes, [&](std::string_view piece) {
    hash.add(piece);
    crc32 = crc32_of(piece, crc32);
  });
  if (!source.member.empty()) {
    const auto zip = opener_->zip_of(place);
    const auto member = std::ranges::find(zip->members(), source.member, &ZipArchive::Member::name);
    if (member != zip->members().end() && member->crc32 != crc32) {
      fail(Fault::damaged_file, "it is damaged: its checksum is not the one that the ZIP states");
    }
  }
  hashed_version_ = std::move(version);
  return hash_ = hash.hex();
}

}  // namespace platen::indexer
