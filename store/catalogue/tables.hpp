#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "store/catalogue/lmdb.hpp"
#include "store/catalogue/records.hpp"
#include "support/hash.hpp"
#include "support/text/natural_order.hpp"

namespace platen::store {

/// Beside each: its key, and its value. Numbers in keys are big-endian, so that they sort.
struct Tables {
  lmdb::Table meta;          ///< "format": a number. "ledger": Ledger. "membership".
  lmdb::Table books;         ///< Id: Book.
  lmdb::Table shelf;         ///< `shelf_key`: the id of a book that is not withdrawn.
  lmdb::Table tallies;       ///< Book id, or "library": Tally.
  lmdb::Table seals;         ///< Book id: Seal.
  lmdb::Table unsealed;      ///< The id of a book whose manifest is out of date: see `seal_due_at`.
  lmdb::Table pages;         ///< Id: Page.
  lmdb::Table page_order;    ///< Book id, index: page id.
  lmdb::Table withdrawn;     ///< Book id, page id.
  lmdb::Table sources;       ///< `source_key`: the id of a page that is not withdrawn.
  lmdb::Table fingerprints;  ///< `fingerprint_prefix`, page id.
  lmdb::Table jobs;          ///< `job_key`: Job.
  lmdb::Table job_statuses;  ///< Status, `job_key`.
  lmdb::Table queue;         ///< `queue_key`: the `job_key` of a step's job with work left.
  lmdb::Table open_jobs;     ///< Book id, `job_key` of the same.
  lmdb::Table scan_queue;    ///< The `job_key` of any other job with work left.
  lmdb::Table tasks;         ///< `task_key`: a queued Task.
  lmdb::Table parked;        ///< `task_key`: a failed or cancelled one.
  lmdb::Table illustrations;  ///< Page id: PageIllustrations.
  lmdb::Table gallery;        ///< Its place in the gallery's order, id: a GalleryRow.
  lmdb::Table book_pictures;  ///< Book id, id of a listed illustration: a PictureRow.
  lmdb::Table sets;           ///< Id: IllustrationSet.
  lmdb::Table versions;       ///< Book id: PackVersions.
  lmdb::Table version_pages;  ///< `version_prefix`, page id: a VersionedPage, unless it is active.
  lmdb::Table contents;       ///< Book id: Contents.
  lmdb::Table unsegmented;    ///< The id of a book whose articles are out of date.
  lmdb::Table decisions;      ///< `decision_key`: Decision.
  lmdb::Table restricted;     ///< The id of a book that is not open: its `access`.
  lmdb::Table receipts;       ///< The number of one of a cluster's latest changes: Receipt.
  lmdb::Table ended_logins;   ///< The time at which one would have expired.
};

constexpr std::size_t longest_sort_key = 400;
constexpr std::string_view library_tally = "library";

inline std::string big_endian(std::uint64_t number, int bytes = 8) {
  std::string key;
  while (bytes-- > 0) key += static_cast<char>(number >> (8 * bytes));
  return key;
}

inline std::uint64_t from_big_endian(std::string_view key) {
  std::uint64_t number = 0;
  for (const char byte : key) number = (number << 8) | static_cast<std::uint8_t>(byte);
  return number;
}

inline std::string source_key(std::string_view source) {
  return sha256_hex(source).substr(0, 32);
}

inline std::string fingerprint_prefix(std::string_view fingerprint, bool is_withdrawn) {
  return (is_withdrawn ? 'w' : 'l') + std::string(fingerprint);
}

/// In natural order, and within LMDB's limit on the length of a key.
inline std::string shelf_key(std::string_view path) {
  return natural_key(path).substr(0, longest_sort_key) + '\0' + source_key(path);
}

/// The latest first.
inline std::string job_key(std::uint64_t id) {
  return big_endian(~id);
}

inline std::string status_prefix(JobStatus status) {
  return big_endian(static_cast<std::uint64_t>(status), 1);
}

/// The last that was looked at first, then by step, then the oldest. A model over HTTP is asked
/// only when somebody waits for it, so that goes before the steps.
inline std::string queue_key(const Job& job) {
  const auto turn = job.type == JobType::vision
                        ? 0
                        : 1 + (std::ranges::find(usual_steps, job.type) - usual_steps.begin());
  return big_endian(~static_cast<std::uint64_t>(job.wanted_at)) + big_endian(turn, 1) +
         big_endian(job.id);
}

/// So many bytes of a `queue_key` are the same for the jobs of one step that stand together.
constexpr std::size_t queue_group_bytes = 9;

inline std::string version_prefix(std::string_view book_id, std::uint32_t number) {
  return std::string(book_id) + big_endian(number, 4);
}

/// The latest first.
inline std::string decision_key(std::string_view book_id, std::uint64_t number) {
  return std::string(book_id) + big_endian(~number);
}

inline std::string task_key(TaskKey task) {
  return big_endian(task.job) + big_endian(task.number, 4);
}

}  // namespace platen::store
