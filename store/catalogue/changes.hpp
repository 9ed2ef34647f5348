#pragma once

#include <string>
#include <variant>
#include <vector>

#include "store/catalogue/illustration_changes.hpp"
#include "store/catalogue/records.hpp"
#include "store/catalogue/review_changes.hpp"
#include "store/catalogue/version_changes.hpp"

// Every way in which the catalogue can change. A change holds all that it needs, even the time, so
// the same changes in the same order give the same catalogue anywhere.
namespace platen::store {

/// Books as they are now. Pages that they had and that none of them has any more are withdrawn, and
/// those that are new or changed are queued.
struct ShelveBooks {
  struct Shelved {
    std::string id;
    Binding binding;
    std::vector<std::pair<std::string, Leaf>> pages;  ///< With their ids.
  };
  struct Withdrawn {
    std::string id;
    std::string successor;  ///< A book with the same pages, or empty.
  };
  std::vector<Shelved> books;
  std::vector<Withdrawn> withdrawn;
  /// The ids of pages that end up withdrawn, each with that of the page that stands for it.
  std::vector<std::pair<std::string, std::string>> successors;
  std::vector<JobType> steps{JobType::tiles};
};

/// What a look at the whole library found. Ends the scan and read jobs up to `last_job`.
struct RecordScan {
  std::uint64_t last_job = 0;
  Moment empty_since = 0;
  std::vector<Problem> problems;
};

/// Makes a scan job. A book that is named is read again even if it seems unchanged.
struct RequestScan {
  std::string book_id;
};

/// Makes a job for a step, for the whole book if no pages are named.
struct QueuePages {
  std::string book_id;
  std::vector<std::string> page_ids;
  JobType step = JobType::tiles;
  std::string model;
};

struct StartJob {
  std::uint64_t job = 0;
};

/// Ignored if the page has been given another task meanwhile.
struct FinishTask {
  TaskKey task;
  std::string sha256;
  StoredTiles tiles;
  std::int64_t most_tile_bytes = 0;  ///< 0 for no cap.
};

/// Likewise. With a problem, the text is kept and the task counts as failed.
struct FinishText {
  TaskKey task;
  StoredText text;
  std::string problem;
  bool is_damage = false;
};

struct FailTask {
  TaskKey task;
  std::string cause;
  bool is_damage = false;
  int most_attempts = 1;
};

struct CancelJob {
  std::uint64_t job = 0;
};

struct RetryJob {
  std::uint64_t job = 0;
};

/// Puts the book's jobs first.
struct WantBook {
  std::string book_id;
};

/// Forgets all but the latest of the jobs that are done.
struct PruneJobs {
  std::int64_t kept = 0;
};

struct DropTiles {
  std::vector<std::string> page_ids;
  std::int64_t full_at_bytes = 0;  ///< The cap that they make way for; 0 if they leave room.
};

/// The pack's manifest now shows the book as it was at `revision`.
struct SealPack {
  std::string book_id;
  std::uint64_t revision = 0;
  Seal seal;
};

/// The manifest is damaged, and has to be written again.
struct UnsealPack {
  std::string book_id;
};

/// What a pack's manifests tell of a book that has just been shelved, after the catalogue was lost.
struct RecoverPack {
  struct Recovered {
    VersionedPage active;
    std::string sha256;
    StoredTiles tiles;
    std::vector<std::pair<std::string, PageBox>> illustrations;  ///< With their ids.
  };
  std::string book_id;
  std::vector<Recovered> pages;
  PackVersions versions;
  std::vector<std::pair<std::uint32_t, VersionedPage>> inactive;  ///< With their versions.
};

/// Logins are known by the time at which they expire, and are forgotten then.
struct EndLogins {
  std::vector<Moment> expiries;
};

struct Change {
  /// Serialised by position: add only at the end.
  std::variant<ShelveBooks, RecordScan, RequestScan, QueuePages, StartJob, FinishTask, FailTask,
               CancelJob, RetryJob, WantBook, PruneJobs, DropTiles, SealPack, UnsealPack,
               FinishText, FinishDetection, DescribeIllustrations, AddIllustration,
               EditIllustration, DeleteIllustration, AddRemark, RemoveRemark, EditSet, FollowRecipe,
               BeginVersion, FillVersion, SealVersion, ActivateVersion, PruneVersions,
               NoteSearchable, ProposeFacts, RequestArticles, AcceptArticles, Decide, UndoDecision,
               RecoverPack, EndLogins>
      what;
  Moment time = now();
};

}  // namespace platen::store
