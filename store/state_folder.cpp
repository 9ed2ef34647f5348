#include "store/state_folder.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/file.hpp"
#include "support/io/named_lock.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

StateFolder StateFolder::as_noted(const std::filesystem::path& root) {
  const std::filesystem::path note = StateFolder(root).bucket_note();
  return StateFolder(root, FileStamp::of(note) ? std::string(trim(read_file(note))) : "");
}

void StateFolder::use_bucket(const std::string& bucket) {
  if (bucket == bucket_) return;
  if (bucket_.empty() && FileStamp::of(local_packs()) &&
      !std::filesystem::is_empty(local_packs())) {
    fail(Fault::bad_setting,
         "packs.bucket is set, but the packs are still in {}: move them with platen pack upload, "
         "or for a cluster with platen cluster init",
         local_packs().string());
  }
  write_atomically(bucket_note(), bucket);
  bucket_ = bucket;
}

void StateFolder::prepare() const {
  std::error_code error;
  std::filesystem::create_directories(scratch(), error);
  if (error) {
    fail(Fault::system, "cannot make the state folder {}: {}; choose another with --state",
         root_.string(), error.message());
  }
  const ScratchFile trial(scratch());
}

void StateFolder::require_room() const {
  constexpr std::uintmax_t largest_reserve = std::uintmax_t{512} << 20;
  std::error_code error;
  const auto space = std::filesystem::space(root_, error);
  if (!error && space.available < std::min(space.capacity / 20, largest_reserve)) {
    fail(Fault::disk_full, "no space left on the disk of {}, but for a reserve of {} MB",
         root_.string(), space.available >> 20);
  }
}

std::string StateFolder::kept_secret(const std::filesystem::path& file) const {
  const auto lock = NamedLock::take(locks(), "token");
  std::string secret = FileStamp::of(file) ? std::string(trim(read_file(file))) : "";
  if (secret.empty()) {
    secret = random_hex(48);
    write_atomically(file, secret + '\n', 0600);
  }
  return secret;
}

}  // namespace platen::store
