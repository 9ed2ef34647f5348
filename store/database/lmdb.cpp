#include "store/database/lmdb.hpp"

#include <cstring>
#include <thread>

#include <fcntl.h>
#include <lmdb.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::store::lmdb {
namespace {

namespace fs = std::filesystem;

constexpr unsigned most_tables = 64;
constexpr unsigned most_readers = 1022;
constexpr off_t lock_file_size = 64 * (most_readers + 2);

class MapIsFull : public std::exception {};

void check_in(const fs::path& folder, int code) {
  if (code == 0) return;
  if (code == MDB_MAP_FULL) throw MapIsFull();
  if (code == MDB_INVALID || code == MDB_CORRUPTED || code == MDB_PAGE_NOTFOUND) {
    fail(Fault::system, "the catalogue {} is damaged: {}", data_file_in(folder).string(),
         mdb_strerror(code));
  }
  // LMDB tells its readers apart by a lock on the byte whose offset is their process id.
  if (code == EAGAIN) {
    fail(
        Fault::system,
        "the catalogue in {} is in use by a process in another container (PID namespace), which "
        "has the same process id, {}: run this command inside that container, as with docker exec, "
        "or give both one PID namespace",
        folder.string(), getpid());
  }
  // LMDB reports a write that only partly fitted as an I/O error.
  std::error_code error;
  if (code == EIO && fs::space(folder, error).available < (1 << 20)) code = ENOSPC;
  const bool is_full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  fail(is_full ? Fault::disk_full : Fault::system, "cannot use the catalogue in {}: {}{}",
       folder.string(), mdb_strerror(code), code == EIO ? " (is a quota or a limit reached?)" : "");
}

MDB_val value_of(std::string_view bytes) {
  return {bytes.size(), const_cast<char*>(bytes.data())};
}

std::string_view view_of(const MDB_val& value) {
  return {static_cast<const char*>(value.mv_data), value.mv_size};
}

/// A leaf's entries lie in the order in which they were written, so the processor cannot foresee a
/// walk through them, and would wait for each. This asks for the whole page on entering it.
class LeafPrefetcher {
 public:
  void reach(const void* entry) {
    const auto address = reinterpret_cast<std::uintptr_t>(entry);
    if (++entries_ < short_scan || address / page_size == page_) return;
    page_ = address / page_size;
    const char* start = static_cast<const char*>(entry) - (address % page_size);
    for (std::size_t line = 0; line < page_size; line += 64) __builtin_prefetch(start + line);
  }

 private:
  static constexpr std::size_t page_size = 4096;
  static constexpr std::size_t short_scan = 64;
  std::size_t entries_ = 0;
  std::uintptr_t page_ = 0;
};

/// LMDB writes its locks through a map, where a full disk would be a SIGBUS.
void allocate_lock_file(const fs::path& folder) {
  const Descriptor file(open((folder / "lock.mdb").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  check_in(folder, file ? posix_fallocate(file.get(), 0, lock_file_size) : errno);
}

}  // namespace

void fail_as_damaged(const fs::path& folder, std::string_view cause) {
  fail(Fault::damaged_file, "the catalogue {} is damaged: {}", data_file_in(folder).string(),
       cause);
}

Environment::Environment(const fs::path& folder, std::size_t first_map_size)
    : folder_(folder),
      handle_(nullptr, mdb_env_close),
      bus_error_message_(
          fmt::format("platen: the catalogue {} has been cut short, or its disk cannot be read\n",
                      data_file_in(folder).string())) {
  make_folders(folder);
  allocate_lock_file(folder);
  MDB_env* made = nullptr;
  check_in(folder, mdb_env_create(&made));
  handle_.reset(made);
  check_in(folder, mdb_env_set_maxdbs(made, most_tables));
  check_in(folder, mdb_env_set_maxreaders(made, most_readers));
  check_in(folder, mdb_env_set_mapsize(made, first_map_size));
  check_in(folder, mdb_env_set_assert(made, [](MDB_env*, const char*) { abandon_read(); }));
  const int code = mdb_env_open(made, folder.c_str(), MDB_NOTLS | MDB_NORDAHEAD, 0666);
  if (code == MDB_INVALID) fail_as_damaged(folder, "it is cut short, or is not a catalogue");
  check_in(folder, code);
  require_whole_file();
}

void Environment::require_whole_file() {
  // The file is ahead of its readers while a writer commits, and stays so if that writer is killed.
  // Beginning a write waits for the one, and makes LMDB clear up after the other.
  constexpr int most_looks = 1000;
  for (int looks = 0; looks < most_looks; ++looks) {
    if (looks > 0) Transaction::dry_run(*this, [](Transaction&) {});
    const Transaction now(*this);
    MDB_envinfo facts;
    MDB_stat sizes;
    check_in(folder_, mdb_env_info(handle_.get(), &facts));
    check_in(folder_, mdb_env_stat(handle_.get(), &sizes));
    if (facts.me_last_txnid != mdb_txn_id(now.handle_.get())) continue;
    const std::uint64_t pages = facts.me_last_pgno + 1;
    const std::uint64_t bytes = fs::file_size(data_file_in(folder_));
    if (bytes >= pages * sizes.ms_psize) return;

    // A sound file may lack its last pages, if they were freed before they were ever written.
    const std::uint64_t present = bytes / sizes.ms_psize;
    std::uint64_t unused = 0;
    try {
      now.scan_checked(free_pages, [&](std::string_view, std::string_view list) {
        // It starts with its length.
        for (std::size_t at = sizeof(std::size_t); at + sizeof(at) <= list.size();
             at += sizeof(at)) {
          std::size_t page = 0;
          std::memcpy(&page, list.data() + at, sizeof(page));
          if (page >= present) ++unused;
        }
      });
    } catch (const Error&) {
      unused = 0;
    }
    if (bytes % sizes.ms_psize == 0 && present + unused >= pages) return;
    fail_as_damaged(
        folder_, fmt::format("it is cut short, to {} of {} bytes", bytes, pages * sizes.ms_psize));
  }
  fail(Fault::conflict,
       "the catalogue {} was replaced while Platen was using it: stop that Platen first",
       data_file_in(folder_).string());
}

std::shared_lock<std::shared_timed_mutex> Environment::hold_map() {
  holds_back_newcomers_.wait(true);
  return std::shared_lock(mapping_);
}

void Environment::grow(bool is_full) {
  const std::scoped_lock alone(growing_);
  std::unique_lock lock(mapping_, std::defer_lock);
  // The lock prefers readers, so a steady stream of them has to be held back. That is done only for
  // a while at a time, since a long copy may be among those who have it.
  for (std::chrono::milliseconds patience(20); !lock; patience *= 2) {
    holds_back_newcomers_ = true;
    std::ignore = lock.try_lock_until(std::chrono::system_clock::now() + patience);
    holds_back_newcomers_ = false;
    holds_back_newcomers_.notify_all();
    if (!lock) std::this_thread::sleep_for(2 * patience);
  }
  MDB_envinfo facts;
  check_in(folder_, mdb_env_info(handle_.get(), &facts));
  // 0 takes over the size that another process has given it.
  check_in(folder_, mdb_env_set_mapsize(handle_.get(), is_full ? 2 * facts.me_mapsize : 0));
}

void Environment::copy_to(const fs::path& folder) {
  make_folders(folder);
  const Descriptor file(
      open(data_file_in(folder).c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  check_in(folder, file ? 0 : errno);
  const BusErrorMessage message(bus_error_message_);
  auto lock = hold_map();
  int code = 0;
  while ((code = mdb_env_copyfd2(handle_.get(), file.get(), MDB_CP_COMPACT)) == MDB_MAP_RESIZED) {
    lock.unlock();
    grow(false);
    lock.lock();
  }
  check_in(folder, code);
  check_in(folder, fsync(file.get()) == 0 ? 0 : errno);
  sync_folder(folder);
}

Transaction::Transaction(Environment& environment, bool is_read_only)
    : environment_(&environment),
      bus_error_message_(environment.bus_error_message_),
      mapping_(environment.hold_map()),
      handle_(nullptr, mdb_txn_abort) {
  MDB_txn* begun = nullptr;
  int code = 0;
  while ((code = mdb_txn_begin(environment.handle_.get(), nullptr, is_read_only ? MDB_RDONLY : 0,
                               &begun)) == MDB_MAP_RESIZED) {
    mapping_.unlock();
    environment.grow(false);
    mapping_.lock();
  }
  check(code);
  handle_.reset(begun);
}

void Transaction::write(Environment& environment, const std::function<void(Transaction&)>& work) {
  dry_run(environment, [&](Transaction& transaction) {
    // A reader that was killed would keep old pages from being used again.
    mdb_reader_check(environment.handle_.get(), nullptr);
    work(transaction);
    transaction.check(mdb_txn_commit(transaction.handle_.release()));
  });
}

void Transaction::dry_run(Environment& environment, const std::function<void(Transaction&)>& work) {
  for (;;) {
    try {
      Transaction transaction(environment, false);
      work(transaction);
      return;
    } catch (const MapIsFull&) {
      environment.grow(true);
    }
  }
}

void Transaction::check(int code) const {
  check_in(environment_->folder_, code);
}

Table Transaction::open_table(const char* name) {
  MDB_dbi table = 0;
  check(mdb_dbi_open(handle_.get(), name, MDB_CREATE, &table));
  return table;
}

std::size_t Transaction::entries_in(Table table) const {
  MDB_stat facts{};
  check(mdb_stat(handle_.get(), table, &facts));
  return facts.ms_entries;
}

std::optional<std::string_view> Transaction::get(Table table, std::string_view key) const {
  MDB_val wanted = value_of(key);
  MDB_val value;
  const int code = mdb_get(handle_.get(), table, &wanted, &value);
  if (code == MDB_NOTFOUND || code == MDB_BAD_VALSIZE) return std::nullopt;
  check(code);
  return view_of(value);
}

void Transaction::put(Table table, std::string_view key, std::string_view value) {
  MDB_val own_key = value_of(key);
  MDB_val own_value = value_of(value);
  check(mdb_put(handle_.get(), table, &own_key, &own_value, 0));
}

void Transaction::erase(Table table, std::string_view key) {
  MDB_val own_key = value_of(key);
  if (const int code = mdb_del(handle_.get(), table, &own_key, nullptr); code != MDB_NOTFOUND) {
    check(code);
  }
}

void Transaction::scan(Table table, std::string_view prefix, const Visit& visit,
                       std::string_view after) const {
  MDB_cursor* opened = nullptr;
  check(mdb_cursor_open(handle_.get(), table, &opened));
  const std::unique_ptr<MDB_cursor, decltype(&mdb_cursor_close)> cursor(opened, mdb_cursor_close);
  MDB_val key = value_of(std::max(prefix, after));
  MDB_val value;
  LeafPrefetcher prefetcher;
  for (auto step = key.mv_size == 0 ? MDB_FIRST : MDB_SET_RANGE;; step = MDB_NEXT) {
    const int code = mdb_cursor_get(opened, &key, &value, step);
    if (code == MDB_NOTFOUND) return;
    check(code);
    prefetcher.reach(key.mv_data);
    if (!view_of(key).starts_with(prefix)) return;
    if (view_of(key) != after && !visit(view_of(key), view_of(value))) return;
  }
}

void Transaction::scan_checked(
    Table table, const std::function<void(std::string_view, std::string_view)>& visit) const {
  const fs::path& folder = environment_->folder_;
  const std::uint64_t file_size = fs::file_size(data_file_in(folder));
  const auto warily = [&](const std::function<int()>& call) {
    int code = MDB_CORRUPTED;
    if (!survives([&] { code = call(); }) || (code != 0 && code != MDB_NOTFOUND))
      fail_as_damaged(folder, "a part of it cannot be read");
    return code == 0;
  };
  const auto copy = [&](const MDB_val& from, std::string& to) {
    if (from.mv_size > file_size) fail_as_damaged(folder, "an entry is larger than the file");
    to.resize(from.mv_size);
    warily([&] { return std::memcpy(to.data(), from.mv_data, to.size()) == nullptr ? EFAULT : 0; });
  };
  MDB_cursor* opened = nullptr;
  MDB_stat facts{};
  warily([&] { return mdb_cursor_open(handle_.get(), table, &opened); });
  const std::unique_ptr<MDB_cursor, decltype(&mdb_cursor_close)> cursor(opened, mdb_cursor_close);
  // The keys of the free pages are in another order.
  const bool is_ours = table != free_pages;
  if (is_ours) warily([&] { return mdb_stat(handle_.get(), table, &facts); });

  MDB_val found_key;
  MDB_val found_value;
  std::string key;
  std::string key_before;
  std::string value;
  std::size_t entries = 0;
  while (warily([&] { return mdb_cursor_get(opened, &found_key, &found_value, MDB_NEXT); })) {
    key.swap(key_before);
    copy(found_key, key);
    copy(found_value, value);
    if (++entries > file_size || (is_ours && key <= key_before))
      fail_as_damaged(folder, "its entries are out of order");
    visit(key, value);
  }
  if (is_ours && entries != facts.ms_entries) fail_as_damaged(folder, "entries are missing");
}

}  // namespace platen::store::lmdb
