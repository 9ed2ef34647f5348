#include "store/recovery/backup.hpp"

#include <fstream>
#include <unordered_map>

#include "store/books/tables.hpp"
#include "store/migrations/migrate.hpp"
#include "store/packs/files.hpp"
#include "store/packs/seal.hpp"
#include "store/pages/tables.hpp"
#include "store/recovery/catalogue_safety.hpp"
#include "store/search/search_index.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view format_line = "platen backup 1\n";
constexpr std::string_view format_name = "FORMAT";
constexpr std::string_view sums_name = "SHA256SUMS";
constexpr std::string_view catalogue_name = "catalog/data.mdb";
constexpr std::size_t digest_length = 64;

/// Empties a folder that is being filled, unless that is finished.
class Unfinished {
 public:
  explicit Unfinished(fs::path folder) : folder_(std::move(folder)) { make_folders(folder_); }
  ~Unfinished() {
    if (is_finished_) return;
    std::error_code error;
    for (fs::directory_iterator entry(folder_, error), end; entry != end; entry.increment(error))
      fs::remove_all(entry->path(), error);
  }
  Unfinished(const Unfinished&) = delete;
  Unfinished& operator=(const Unfinished&) = delete;

  [[nodiscard]] const fs::path& path() const { return folder_; }
  void finish() { is_finished_ = true; }

 private:
  fs::path folder_;
  bool is_finished_ = false;
};

/// Versions share their files, and so do the copies.
class Copier {
 public:
  /// Returns the SHA-256.
  std::string copy(const fs::path& from, const fs::path& to) {
    const auto opened = files::open(from);
    const StampedSource& source = *opened;
    ++totals.files;
    const std::string identity = source.stamp().text();
    if (const auto known = shared_.find(identity); known != shared_.end()) {
      files::share(known->second.first, to);
      return known->second.second;
    }
    AtomicFile copied(to.parent_path());
    Sha256 hash;
    for (std::uint64_t done = 0; done < source.size();) {
      const std::string piece =
          source.read(done, std::min<std::uint64_t>(source.size() - done, 1 << 20));
      hash.add(piece);
      copied.append(piece);
      done += piece.size();
    }
    copied.publish(to.filename().string());
    totals.bytes += source.size();
    std::string sha256 = hash.hex();
    if (files::has_other_names(from)) shared_[identity] = {to, sha256};
    return sha256;
  }

  BackupTotals totals;

 private:
  std::unordered_map<std::string, std::pair<fs::path, std::string>> shared_;
};

void copy_packs(const StateFolder& state, const fs::path& from, const fs::path& folder,
                Copier& copier, AtomicFile& sums) {
  for (const auto& [file, stamp] : files::files_in(from)) {
    if (file.filename().native().starts_with('.')) continue;
    const std::string path = state.short_name(file);
    sums.append(fmt::format("{}  {}\n", copier.copy(file, folder / path), path));
  }
  for (const fs::path& below : files::folders_in(from)) {
    if (below.filename() != "tiles" && below != state.cluster_files())
      copy_packs(state, below, folder, copier, sums);
  }
}

bool is_vacant(const fs::path& folder) {
  return !fs::exists(folder) || (fs::is_directory(folder) && fs::is_empty(folder));
}

void require_format(const fs::path& folder) {
  if (!fs::exists(folder / format_name) || !fs::exists(folder / sums_name))
    fail(Fault::bad_setting, "{} is not a folder that platen backup has written to its end",
         folder.string());
  if (const std::string line = read_file(folder / format_name); line != format_line) {
    fail(Fault::conflict, "the backup has the format \"{}\", which needs a newer Platen",
         printable(trim(line)));
  }
}

BackupTotals copy_back(const fs::path& folder, const fs::path& target) {
  Copier copier;
  std::ifstream sums(folder / sums_name);
  std::string path;
  for (std::string line; std::getline(sums, line);) {
    path = line.substr(std::min(line.size(), digest_length + 2));
    if ((path != catalogue_name && !path.starts_with("packs/")) || contains(path, "/."))
      fail(Fault::damaged_file, "{} is damaged", (folder / sums_name).string());
    if (!fs::exists(folder / path))
      fail(Fault::damaged_file, "{} is missing", (folder / path).string());
    if (copier.copy(folder / path, target / path) != line.substr(0, digest_length)) {
      fail(Fault::damaged_file, "{} is damaged: its SHA-256 does not match",
           (folder / path).string());
    }
  }
  // The catalogue is listed last, so a list that is cut short shows.
  if (path != catalogue_name)
    fail(Fault::damaged_file, "{} is cut short", (folder / sums_name).string());
  return copier.totals;
}

void remake_what_was_left_out(const StateFolder& state, TileRecipe recipe) {
  Catalogue catalogue(state.catalogue());
  catalogue.set_cluster("");
  SearchIndex search(catalogue, state);
  const auto drop_tiles = [&](const std::string& book_id) {
    DropTiles dropped;
    QueuePages queued{book_id};
    catalogue.read([&](const Snapshot& now) {
      for (const auto& pages : {pages_of(now, book_id), withdrawn_pages_of(now, book_id)}) {
        for (const Page& page : pages) {
          if (page.tiles.path.empty()) continue;
          dropped.page_ids.push_back(page.id);
          if (!page.is_withdrawn()) queued.page_ids.push_back(page.id);
        }
      }
    });
    if (!dropped.page_ids.empty()) catalogue.apply({dropped});
    if (!queued.page_ids.empty()) catalogue.apply({queued});
  };
  for (const std::string& id : catalogue.read(withdrawn_book_ids)) drop_tiles(id);
  for (const std::string& id : catalogue.read(shelved_book_ids)) {
    drop_tiles(id);
    seal_when_free(catalogue, state, id, recipe);
    search.update_book(id);
  }
}

}  // namespace

BackupTotals back_up(const Catalogue& catalogue, const StateFolder& state, const fs::path& folder) {
  const fs::path whole = fs::weakly_canonical(fs::absolute(folder));
  const fs::path library = fs::exists(state.library()) ? read_file(state.library()) : "";
  for (const fs::path& served : {library, fs::weakly_canonical(state.local_packs())}) {
    if (!served.empty() && (whole / "").string().starts_with((served / "").string()))
      fail(Fault::conflict, "a backup cannot lie inside {}", served.string());
  }
  const auto lock = NamedLock::take(state.locks(), backup_lock_name);
  if (!is_vacant(whole))
    fail(Fault::conflict, "{} is not an empty folder, and nothing is overwritten", folder.string());
  verify_catalogue(catalogue, state);
  const bool is_new = !fs::exists(whole);
  Unfinished copy(whole);
  // It has the text of restricted books.
  if (is_new) fs::permissions(whole, fs::perms::owner_all);

  catalogue.copy_to((copy.path() / catalogue_name).parent_path());
  Copier copier;
  AtomicFile sums(copy.path());
  copy_packs(state, state.packs(), copy.path(), copier, sums);
  const FileSource database(copy.path() / catalogue_name);
  sums.append(fmt::format("{}  {}\n", sha256_hex(database), catalogue_name));
  sums.publish(sums_name);
  // Last, since it marks the backup as whole.
  write_atomically(copy.path() / format_name, format_line);
  copy.finish();
  return {copier.totals.files + 1, copier.totals.bytes + database.size()};
}

BackupTotals restore(const fs::path& folder, const StateFolder& state, TileRecipe recipe) {
  require_format(folder);
  if (has_catalogue(state)) {
    fail(Fault::conflict, "{} has a catalogue already, and nothing is overwritten",
         state.root().string());
  }
  if (!is_vacant(state.packs()))
    fail(Fault::conflict, "{} is not empty, and nothing is overwritten", state.packs().string());
  state.prepare();
  fs::remove_all(state.root() / ".part-restore");
  const Unfinished copy(state.root() / ".part-restore");
  const BackupTotals totals = copy_back(folder, copy.path());
  const StateFolder restored(copy.path());
  migrate_copy(restored.catalogue());
  remake_what_was_left_out(restored, recipe);
  for (const auto part : {&StateFolder::packs, &StateFolder::search, &StateFolder::catalogue}) {
    fs::remove_all((state.*part)());
    if (fs::exists((restored.*part)())) fs::rename((restored.*part)(), (state.*part)());
  }
  fs::remove_all(copy.path());
  sync_folder(state.root());
  return totals;
}

}  // namespace platen::store
