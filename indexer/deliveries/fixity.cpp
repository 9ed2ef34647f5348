#include "indexer/deliveries/fixity.hpp"

#include <map>

#include "support/checksum.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// So that a worker which reads a huge file is not taken to hang.
constexpr std::uint64_t bytes_between_announcements = 64 << 20;

void compare(FileReader& reader, const std::vector<const StatedChecksum*>& stated,
             std::vector<store::Problem>& problems) {
  const LibraryFile& file = stated.front()->file;
  std::vector<std::pair<const StatedChecksum*, Checksum>> digests;
  for (const StatedChecksum* each : stated) {
    if (auto digest = Checksum::named(each->algorithm)) {
      digests.emplace_back(each, std::move(*digest));
    } else {
      problems.push_back({file.path, fmt::format("its checksum in {} cannot be compared, since "
                                                 "Platen does not know the algorithm \"{}\"",
                                                 each->stated_in, printable(each->algorithm))});
    }
  }
  std::uint64_t unannounced = 0;
  const auto add = [&](std::string_view piece) {
    for (auto& [each, digest] : digests) digest.add(piece);
    unannounced += piece.size();
    if (unannounced < bytes_between_announcements) return;
    unannounced = 0;
    reader.tools().announce(file.path);
  };
  if (auto cause =
          reader.failure_of(file.path, [&] { for_each_piece(*reader.bytes_of(file), add); })) {
    problems.push_back({file.path, std::move(*cause)});
    return;
  }
  for (auto& [each, digest] : digests) {
    if (digest.hex() == each->value) continue;
    problems.push_back(
        {file.path,
         fmt::format("its {} checksum is not the one in {}: the file has changed, so restore it",
                     to_upper(each->algorithm), each->stated_in)});
  }
}

}  // namespace

std::vector<store::Problem> compare_checksums(DeliveryContext& context) {
  std::map<std::string_view, std::vector<const StatedChecksum*>> by_file;
  for (const StatedChecksum& stated : context.checksums)
    by_file[stated.file.path].push_back(&stated);
  std::vector<store::Problem> problems;
  for (const auto& [path, stated] : by_file) compare(context.reader, stated, problems);
  return problems;
}

}  // namespace platen::indexer
