#include "store/migrations/migrate.hpp"

#include <array>

#include <sys/stat.h>
#include <unistd.h>

#include "store/catalogue/catalogue.hpp"
#include "store/catalogue/tables.hpp"
#include "store/migrations/upgrades.hpp"
#include "store/packs/files.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

/// The first takes format 1 to 2, and so on.
constexpr std::array upgrades{upgrade_from_format_1};
static_assert(upgrades.size() + 1 == catalogue_format, "every format needs an upgrade");

constexpr std::size_t first_map_size = 16 << 20;

/// Nothing for a catalogue that is missing, up to date or newer, which Catalogue deals with.
std::optional<int> older_format_of(const fs::path& folder) {
  if (FileStamp::of(lmdb::data_file_in(folder)).value_or(FileStamp{}).size == 0)
    return std::nullopt;
  lmdb::Environment catalogue(folder, first_map_size);
  lmdb::Transaction(catalogue).scan_checked(lmdb::table_names, [](auto, auto) {});
  std::int64_t format = 0;
  lmdb::Transaction::dry_run(catalogue, [&](lmdb::Transaction& transaction) {
    transaction.scan_checked(transaction.open_table(meta_table.name),
                             [&](std::string_view key, std::string_view value) {
                               if (key == format_key) format = parse_integer(value).value_or(0);
                             });
  });
  if (format < 1 || format >= catalogue_format) return std::nullopt;
  return static_cast<int>(format);
}

/// LMDB trusts its file, so an upgrade would crash on one that is damaged.
void require_readable(lmdb::Environment& catalogue) {
  std::vector<std::string> names;
  lmdb::Transaction(catalogue).scan_checked(
      lmdb::table_names,
      [&](std::string_view name, std::string_view) { names.emplace_back(name); });
  lmdb::Transaction(catalogue).scan_checked(lmdb::free_pages, [](auto, auto) {});
  lmdb::Transaction::dry_run(catalogue, [&](lmdb::Transaction& transaction) {
    for (const std::string& name : names)
      transaction.scan_checked(transaction.open_table(name.c_str()), [](auto, auto) {});
  });
}

void run_upgrades(const fs::path& folder, int from) {
  lmdb::Environment catalogue(folder, first_map_size);
  require_readable(catalogue);
  for (int format = from; format < catalogue_format; ++format) upgrades.at(format - 1)(catalogue);
  lmdb::Transaction::write(catalogue, [](lmdb::Transaction& transaction) {
    transaction.put(transaction.open_table(meta_table.name), format_key,
                    std::to_string(catalogue_format));
  });
}

/// An administrator's command, run as root, must not lock the service's user out of its own files.
void copy_owner_and_mode(const fs::path& from, const fs::path& to) {
  struct stat facts{};
  if (stat(from.c_str(), &facts) != 0) fail_with_errno("cannot read " + from.string());
  // A user who is not root can keep the group at most.
  if (chown(to.c_str(), facts.st_uid, facts.st_gid) != 0)
    std::ignore = chown(to.c_str(), static_cast<uid_t>(-1), facts.st_gid);
  std::error_code on_a_file_system_without_modes;
  fs::permissions(to, fs::status(from).permissions(), on_a_file_system_without_modes);
}

/// Makes the upgraded catalogue in `work`. Messages name the original, since `work` is removed.
void upgrade_beside(const fs::path& original, const fs::path& work) {
  const fs::path file = lmdb::data_file_in(original);
  try {
    make_folders(work);
    copy_owner_and_mode(original, work);
    files::write(lmdb::data_file_in(work), FileSource(file));
    copy_owner_and_mode(file, lmdb::data_file_in(work));
    migrate_copy(work);
  } catch (const Error& error) {
    files::remove_folder(work);
    if (error.fault() == Fault::disk_full) {
      fail(Fault::disk_full,
           "the catalogue in {} cannot be upgraded, and is unchanged: that needs about {} MB of "
           "free space",
           original.string(), ((2 * fs::file_size(file)) >> 20) + 1);
    }
    std::string cause = error.what();
    if (const auto at = cause.find(work.native()); at != std::string::npos)
      cause.replace(at, work.native().size(), original.native());
    throw Error(error.fault(), cause);
  }
}

/// As a second name of the same file where that is possible, so that it takes no more space.
void keep_copy(const fs::path& catalogue_folder, const fs::path& file, const fs::path& kept) {
  files::remove_folder(kept);
  make_folders(kept);
  copy_owner_and_mode(catalogue_folder, kept);
  files::share(file, lmdb::data_file_in(kept));
  copy_owner_and_mode(file, lmdb::data_file_in(kept));
  sync_folder(kept);
}

}  // namespace

void migrate_copy(const fs::path& catalogue_folder) {
  const auto format = older_format_of(catalogue_folder);
  if (!format) return;
  run_upgrades(catalogue_folder, *format);
  Catalogue(catalogue_folder).check_records();
}

void migrate_state(const StateFolder& state) {
  if (!FileStamp::of(lmdb::data_file_in(state.catalogue()))) return;
  const auto one_at_a_time = NamedLock::take(state.locks(), "upgrade");
  // The file may lie on another disk, behind a link or a mount, and a rename cannot leave its disk.
  const fs::path current = fs::canonical(lmdb::data_file_in(state.catalogue()));
  const fs::path work = current.parent_path() / ".part-upgrade";
  files::remove_folder(work);
  const auto format = older_format_of(state.catalogue());
  if (!format) return;
  const auto alone = NamedLock::try_take(state.locks(), use_lock_name);
  if (!alone) {
    fail(Fault::conflict,
         "the catalogue in {} has to be upgraded, but an older Platen is using it: stop that first",
         state.catalogue().string());
  }
  log::info(fmt::format("upgrading the catalogue from format {} to {}", *format, catalogue_format));
  upgrade_beside(state.catalogue(), work);

  const fs::path kept = state.catalogue_of_format(*format);
  keep_copy(state.catalogue(), current, kept);
  fs::rename(lmdb::data_file_in(work), current);
  sync_folder(current.parent_path());
  files::remove_folder(work);
  log::info(fmt::format("the catalogue as it was before is kept in {}", kept.string()));
}

}  // namespace platen::store
