#pragma once

#include <set>

#include "store/catalogue/changes.hpp"
#include "store/catalogue/snapshot.hpp"

namespace platen::store {

/// Writes records, and keeps every index, tally and count in step with them.
class Editor : public Snapshot {
 public:
  Editor(lmdb::Transaction& transaction, const Tables& tables, Moment time)
      : Snapshot(transaction, tables), transaction_(&transaction), time_(time) {}

  [[nodiscard]] Moment time() const { return time_; }

  void put(const Ledger& ledger);
  void put(const Book& book);
  void erase(const Book& book);
  void put(const Page& page);
  /// The page must be in the same book as before, and as withdrawn.
  void put(Page page, const PageIllustrations& records);
  void put(const IllustrationSet& set);
  void put(const std::string& book_id, const PackVersions& versions);
  void put(const std::string& book_id, std::uint32_t version, const VersionedPage& page);
  void erase_versioned_pages(const std::string& book_id, std::uint32_t version);
  void put(const std::string& book_id, const Contents& contents);
  void put(const std::string& book_id, const Decision& decision);
  void set_unsegmented(const std::string& book_id, bool is_unsegmented);
  void put(Job job);
  void erase(const Job& job);

  Job add_job(JobType type, std::string book_id);
  /// The number of the last thing that this change has made, or 0.
  [[nodiscard]] std::uint64_t outcome() const { return outcome_; }
  void set_outcome(std::uint64_t number) { outcome_ = number; }
  [[nodiscard]] const std::set<std::string>& altered_books() const { return altered_books_; }

  /// Says that this change is a person's edit, for which a large book's pack is not written at
  /// once.
  void begin_edit() { edited_pages_.emplace(); }
  /// Nothing unless `begin_edit` has been called.
  [[nodiscard]] const std::optional<std::vector<std::string>>& edited_pages() const {
    return edited_pages_;
  }

  void put(const EndLogins& change);

  void put(const Task& task);
  /// One that is not done leaves its job's total too.
  void erase(TaskKey key, bool is_done);

  void mark_unsealed(const std::string& book_id);
  void put(const SealPack& change);

 private:
  void count(const Page& page, int sign);
  void queue_sealing(const std::string& book_id);
  void index(const Page& page, bool is_added);
  void index(const Job& job, bool is_added);
  void index(const Page& page, const PageIllustrations& records, bool is_added);
  /// Adds an entry, or removes it unless another has taken its key.
  void link(lmdb::Table table, std::string_view key, std::string_view value, bool is_added);
  void recount(std::uint64_t job_id, const std::optional<Task>& before, const Task* after,
               bool is_done);

  lmdb::Transaction* transaction_;
  Moment time_;
  std::uint64_t outcome_ = 0;
  std::set<std::string> altered_books_;
  std::optional<std::vector<std::string>> edited_pages_;
};

// Each throws Fault::not_found or Fault::conflict if the change cannot be made.
void carry_out(Editor& editor, const ShelveBooks& change);
void carry_out(Editor& editor, const DropTiles& change);
void carry_out(Editor& editor, const SealPack& change);
void carry_out(Editor& editor, const UnsealPack& change);
void carry_out(Editor& editor, const RecordScan& change);
void carry_out(Editor& editor, const RequestScan& change);
void carry_out(Editor& editor, const QueuePages& change);
void carry_out(Editor& editor, const StartJob& change);
void carry_out(Editor& editor, const FinishTask& change);
void carry_out(Editor& editor, const FinishText& change);
void carry_out(Editor& editor, const FailTask& change);
void carry_out(Editor& editor, const CancelJob& change);
void carry_out(Editor& editor, const RetryJob& change);
void carry_out(Editor& editor, const WantBook& change);
void carry_out(Editor& editor, const PruneJobs& change);
void carry_out(Editor& editor, const FinishDetection& change);
void carry_out(Editor& editor, const DescribeIllustrations& change);
void carry_out(Editor& editor, const AddIllustration& change);
void carry_out(Editor& editor, const EditIllustration& change);
void carry_out(Editor& editor, const DeleteIllustration& change);
void carry_out(Editor& editor, const AddRemark& change);
void carry_out(Editor& editor, const RemoveRemark& change);
void carry_out(Editor& editor, const EditSet& change);
void carry_out(Editor& editor, const FollowRecipe& change);
void carry_out(Editor& editor, const BeginVersion& change);
void carry_out(Editor& editor, const FillVersion& change);
void carry_out(Editor& editor, const SealVersion& change);
void carry_out(Editor& editor, const ActivateVersion& change);
void carry_out(Editor& editor, const PruneVersions& change);
void carry_out(Editor& editor, const NoteSearchable& change);
void carry_out(Editor& editor, const ProposeFacts& change);
void carry_out(Editor& editor, const RequestArticles& change);
void carry_out(Editor& editor, const AcceptArticles& change);
void carry_out(Editor& editor, const Decide& change);
void carry_out(Editor& editor, const UndoDecision& change);
void carry_out(Editor& editor, const RecoverPack& change);
void carry_out(Editor& editor, const EndLogins& change);

/// Call it before text is replaced under the same recipe, so that the old stays as a version.
void keep_replaced_text(Editor& editor, const std::string& book_id);
}  // namespace platen::store
