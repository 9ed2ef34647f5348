#include "store/cluster/snapshots.hpp"

#include <algorithm>

#include "store/migrations/migrate.hpp"
#include "store/packs/files.hpp"
#include "support/hash.hpp"
#include "support/io/named_lock.hpp"
#include "support/s3/objects.hpp"
#include "support/text/strings.hpp"

namespace platen::store::cluster {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t snapshots_kept = 2;
constexpr std::uint64_t piece_size = 16 << 20;
/// Written last, so it marks a snapshot as whole.
constexpr const char* sums_name = "SHA256SUMS";
constexpr std::array parts{"catalog/data.mdb", "search/index.sqlite"};

fs::path folder_of(const ClusterIdentity& identity, std::uint64_t position) {
  return identity.folder() / "snapshots" / fmt::format("{:020}", position);
}

/// An empty folder in the state, which goes with this object.
class WorkFolder {
 public:
  explicit WorkFolder(const StateFolder& state)
      : lock_(NamedLock::take(state.locks(), "snapshot")), path_(state.root() / ".part-snapshot") {
    files::remove_folder(path_);
  }
  ~WorkFolder() {
    std::error_code error;
    fs::remove_all(path_, error);
  }
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  NamedLock lock_;
  fs::path path_;
};

/// Past the cache, which it would only empty. Returns the SHA-256.
std::string download(const fs::path& from, const fs::path& to) {
  const auto object = s3::client().find(s3::Location::of(from.native()));
  if (!object) fail(Fault::damaged_file, "{} is missing", from.string());
  AtomicFile file(to.parent_path());
  Sha256 hash;
  while (file.size() < object->size) {
    const auto piece = s3::client().get_range(*object, file.size(),
                                              std::min(piece_size, object->size - file.size()));
    if (!piece) fail(Fault::damaged_file, "{} has been removed meanwhile", from.string());
    hash.add(*piece);
    file.append(*piece);
  }
  file.publish(to.filename().string());
  return hash.hex();
}

}  // namespace

std::vector<std::uint64_t> snapshots_of(const ClusterIdentity& identity) {
  std::vector<std::uint64_t> positions;
  for (const fs::path& folder : files::folders_in(identity.folder() / "snapshots")) {
    const auto position = parse_integer(folder.filename().string());
    if (position && files::stamp_of(folder / sums_name)) positions.push_back(*position);
  }
  std::ranges::sort(positions);
  return positions;
}

std::uint64_t store_snapshot(const Catalogue& catalogue, SearchIndex& search,
                             const StateFolder& state, const ClusterIdentity& identity) {
  const WorkFolder work(state);
  const StateFolder copy(work.path());
  // In this order, so that the index is not ahead of the catalogue.
  search.copy_to(copy.search());
  catalogue.copy_to(copy.catalogue());
  const std::uint64_t position = [&] {
    Catalogue copied(copy.catalogue());
    if (copied.membership().cluster != identity.id) copied.set_cluster(identity.id);
    return copied.membership().position;
  }();
  std::string sums;
  for (const char* part : parts) {
    const FileSource file(copy.root() / part);
    sums += fmt::format("{}  {}\n", sha256_hex(file), part);
    files::write(folder_of(identity, position) / part, file);
  }
  files::write(folder_of(identity, position) / sums_name, sums);
  return position;
}

void load_snapshot(const StateFolder& state, const ClusterIdentity& identity,
                   std::uint64_t position) {
  const fs::path folder = folder_of(identity, position);
  const std::string sums = files::read(folder / sums_name).value_or("");
  const WorkFolder work(state);
  for (const char* part : parts) {
    if (!contains(sums, fmt::format("{}  {}\n", download(folder / part, work.path() / part), part)))
      fail(Fault::damaged_file, "{} is damaged: its SHA-256 does not match",
           (folder / part).string());
  }
  const StateFolder copy(work.path());
  migrate_copy(copy.catalogue());
  for (const auto part : {&StateFolder::search, &StateFolder::catalogue}) {
    fs::remove_all((state.*part)());
    fs::rename((copy.*part)(), (state.*part)());
  }
  sync_folder(state.root());
}

void trim_history(Link& link, const ClusterIdentity& identity) {
  const std::vector<std::uint64_t> positions = snapshots_of(identity);
  const bool has_enough = positions.size() >= snapshots_kept;
  const std::uint64_t earliest = has_enough ? positions[positions.size() - snapshots_kept] : 0;
  link.changes().remove_before(earliest + 1);
  if (!positions.empty() && link.is_fuller_than(nearly_full))
    link.changes().remove_before(positions.back() + 1);
  if (!has_enough) return;
  // Those that were left unfinished go too.
  for (const fs::path& folder : files::folders_in(identity.folder() / "snapshots")) {
    if (folder.native() >= folder_of(identity, earliest).native()) continue;
    files::remove(folder / sums_name);
    files::remove_folder(folder);
  }
  // A large change is published moments after it is stored, so these precede that snapshot.
  const auto earliest_stored = files::stamp_of(folder_of(identity, earliest) / parts.front());
  constexpr std::int64_t margin_ns = one_day * 1'000'000;
  for (const auto& [path, stamp] : files::files_in(identity.folder() / "changes")) {
    if (earliest_stored && stamp.modified_ns + margin_ns < earliest_stored->modified_ns)
      files::remove(path);
  }
}

}  // namespace platen::store::cluster
