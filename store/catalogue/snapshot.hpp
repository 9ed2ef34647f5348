#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "store/catalogue/illustration_records.hpp"
#include "store/catalogue/review_changes.hpp"
#include "store/catalogue/tables.hpp"
#include "store/catalogue/version_records.hpp"

namespace platen::store {

/// Ids of books that a list leaves out.
using HiddenBooks = std::set<std::string, std::less<>>;

// The views in these two last as long as their snapshot. `terms` are as search_terms gives them,
// with a space before and after each.

struct GalleryRow {
  std::string_view key;  ///< They come in its order.
  std::string_view id;
  double quality = 0;
  bool is_verified = false;
  bool is_featured = false;
  std::string_view book_id;
  std::string_view type;
  std::string_view terms;  ///< Its book's too.
};

struct PictureRow {
  std::string_view book_id;
  std::string_view id;
  std::string_view terms;
  std::span<const std::int8_t> look;
};

/// The catalogue at one moment.
class Snapshot {
 public:
  /// Returns whether to go on.
  template <class Record>
  using Visit = std::function<bool(const Record&)>;

  Snapshot(const lmdb::Transaction& transaction, const Tables& tables)
      : transaction_(&transaction), tables_(&tables) {}

  [[nodiscard]] Ledger ledger() const;

  [[nodiscard]] std::optional<Book> book(std::string_view id) const;
  /// One with pages: this one or its successor. Throws Fault::not_found or Fault::gone.
  [[nodiscard]] Book listed_book(std::string_view id) const;
  [[nodiscard]] std::optional<Book> book_at(std::string_view path) const;
  /// Those that are not withdrawn, in natural order, from the first after the path `after`.
  void each_book(const Visit<Book>& visit, std::optional<std::string_view> after = {}) const;
  /// Likewise those in and below a folder.
  void each_book_in(std::string_view folder, const Visit<Book>& visit) const;
  /// The books of `each_book`.
  [[nodiscard]] std::vector<std::string> shelved_book_ids() const;
  [[nodiscard]] std::vector<std::string> withdrawn_book_ids() const;
  /// The books that are not open, with their `access`, in the order of their ids.
  void each_restricted(
      const std::function<void(std::string_view id, std::string_view access)>& visit) const;
  /// Of a book, or `library_tally`.
  [[nodiscard]] Tally tally(std::string_view id) const;
  [[nodiscard]] std::optional<Seal> seal(std::string_view book_id) const;
  [[nodiscard]] bool is_unsealed(std::string_view book_id) const;
  /// When the manifest is to be written. That is later only if it lacks nothing but people's edits.
  /// Nothing if it is up to date.
  [[nodiscard]] std::optional<Moment> seal_due_at(std::string_view book_id) const;
  [[nodiscard]] std::vector<std::string> unsealed_books() const;

  [[nodiscard]] std::optional<Page> page(std::string_view id) const;
  /// This one or its successor. Throws Fault::not_found or Fault::gone.
  [[nodiscard]] Page listed_page(std::string_view id) const;
  [[nodiscard]] std::optional<Page> page_at(std::string_view source) const;
  /// In order, from the one with the index `first`.
  [[nodiscard]] std::vector<Page> pages_of(std::string_view book_id, std::size_t most = SIZE_MAX,
                                           std::uint32_t first = 0) const;
  [[nodiscard]] std::vector<Page> withdrawn_pages_of(std::string_view book_id) const;
  [[nodiscard]] std::vector<Page> pages_like(std::string_view fingerprint, std::size_t most) const;
  [[nodiscard]] std::vector<Page> withdrawn_pages_like(std::string_view fingerprint,
                                                       std::size_t most = SIZE_MAX) const;

  [[nodiscard]] PageIllustrations illustrations_of(std::string_view page_id) const;
  /// Even a deleted one. Throws Fault::not_found, or Fault::gone if its page is withdrawn.
  [[nodiscard]] PlacedIllustration illustration(std::string_view id) const;
  /// Throws Fault::gone for a deleted one too.
  [[nodiscard]] PlacedIllustration living_illustration(std::string_view id) const;
  /// The listed ones, unless a person has kept them out.
  void each_in_gallery(const std::function<void(const GalleryRow&)>& visit) const;
  /// The listed ones of a book, or with an empty id of all.
  void each_picture(std::string_view book_id,
                    const std::function<void(const PictureRow&)>& visit) const;
  /// Throws Fault::not_found or Fault::gone.
  [[nodiscard]] IllustrationSet listed_set(std::string_view id) const;
  [[nodiscard]] std::vector<IllustrationSet> sets(std::string_view after, std::size_t most) const;

  /// Every book has at least the first.
  [[nodiscard]] PackVersions versions_of(std::string_view book_id) const;
  /// Of one that is not active.
  [[nodiscard]] std::vector<VersionedPage> versioned_pages(std::string_view book_id,
                                                           std::uint32_t number) const;
  [[nodiscard]] Contents contents_of(std::string_view book_id) const;
  /// The number that a mark of this book has in `listed_book`; 0 if it never had such a mark.
  [[nodiscard]] std::int64_t cited_mark(std::string_view book_id, std::int64_t number) const;
  /// Grows with every decision in the book's log.
  [[nodiscard]] std::uint64_t review_revision(std::string_view book_id) const;
  /// The ids of the books whose articles are out of date.
  void each_unsegmented(const Visit<std::string>& visit) const;
  [[nodiscard]] std::vector<std::string> unsegmented_books() const;
  [[nodiscard]] bool is_unsegmented(std::string_view book_id) const;
  [[nodiscard]] std::optional<Decision> decision(std::string_view book_id,
                                                 std::uint64_t number) const;
  /// The latest first, from the first before `before` if that is not 0.
  [[nodiscard]] std::vector<Decision> decisions_of(std::string_view book_id, std::size_t most,
                                                   std::uint64_t before = 0) const;

  [[nodiscard]] std::optional<Job> job(std::uint64_t id) const;
  /// The latest first, from the first before `before` if that is not 0.
  void each_job(const Visit<Job>& visit, std::optional<JobStatus> status = {},
                std::uint64_t before = 0) const;
  /// Whether a scan or read job is waiting.
  [[nodiscard]] bool is_scan_requested() const;
  /// Jobs of steps with work left, in the order in which it is to be done. Those of steps that are
  /// not `is_wanted` are passed over, at no cost for each.
  void each_open_job(const Visit<Job>& visit,
                     const std::function<bool(JobType)>& is_wanted = nullptr) const;
  [[nodiscard]] std::vector<Job> open_jobs_of(std::string_view book_id) const;

  [[nodiscard]] std::optional<Task> task(TaskKey key) const;
  void each_queued_task(std::uint64_t job, const Visit<Task>& visit) const;
  /// Failed or cancelled.
  void each_parked_task(std::uint64_t job, const Visit<Task>& visit) const;
  /// What went wrong in a job, with or without tasks.
  [[nodiscard]] std::vector<Problem> problems_of(const Job& job, std::size_t most = SIZE_MAX) const;

  [[nodiscard]] bool has_login_ended(Moment expiry) const;

 protected:
  [[nodiscard]] const Tables& tables() const { return *tables_; }

 private:
  template <class Record>
  [[nodiscard]] std::optional<Record> get(lmdb::Table table, std::string_view key) const;
  /// For a key that an index gives.
  template <class Record>
  [[nodiscard]] Record get_indexed(lmdb::Table table, std::string_view key) const;
  /// What follows `prefix` in each key that has it.
  [[nodiscard]] std::vector<std::string> keys(lmdb::Table table, std::string_view prefix = {},
                                              std::size_t most = SIZE_MAX) const;
  [[nodiscard]] std::vector<Page> pages_by_id(const std::vector<std::string>& ids) const;

  const lmdb::Transaction* transaction_;
  const Tables* tables_;
};

}  // namespace platen::store
