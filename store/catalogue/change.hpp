#pragma once

#include <string>
#include <variant>

#include "store/contents/changes.hpp"
#include "store/illustrations/changes.hpp"
#include "store/jobs/changes.hpp"
#include "store/people/logins.hpp"
#include "store/review/changes.hpp"
#include "store/review/proposals.hpp"
#include "store/sealing/changes.hpp"
#include "store/shelving/changes.hpp"
#include "store/tiles/changes.hpp"
#include "store/versions/changes.hpp"

namespace platen::store {

/// Does nothing but settle an undecided change that has been refused.
struct DropUndecided {};

inline void carry_out(Editor& /*editor*/, const DropUndecided& /*change*/) {}

/// One write to the catalogue. Each kind is defined by its subject, with a function `carry_out`
/// that may throw to refuse it. That function uses nothing but the change and the catalogue: no
/// clock, no file and no chance. So the same changes in the same order give the same catalogue
/// anywhere.
///
/// A kind whose effect takes judgement, such as which known picture a new box belongs to, has a
/// member `outcome` and a function `decide_outcome`. Catalogue::apply calls that once, on one
/// machine, and `carry_out` only stores the outcome. So a release can improve the judgement without
/// letting a cluster's copies drift apart. A change whose outcome is still missing is "undecided".
struct Change {
  /// Serialised by position: add only at the end.
  std::variant<ShelveBooks, RecordScan, RequestScan, QueuePages, StartJob, FinishTiles, FailTask,
               CancelJob, RetryJob, WantBook, PruneJobs, DropTiles, SealPack, UnsealPack,
               FinishText, FinishDetection, DescribeIllustrations, AddIllustration,
               EditIllustration, DeleteIllustration, AddRemark, RemoveRemark, EditSet, FollowRecipe,
               BeginVersion, FillVersion, SealVersion, ActivateVersion, PruneVersions,
               NoteSearchable, ProposeFacts, RequestArticles, AcceptArticles, Decide, UndoDecision,
               RecoverPack, EndLogins, DropUndecided, QueueBook, FinishStep, RecordDeliveries>
      what;
  Moment time = now();
  std::string author;  ///< The name of the person who made it; empty for the program's own work.
  std::uint64_t settles = 0;  ///< The number of the undecided change that this one decides, or 0.
  int format =
      catalogue_format;  ///< That of the release which made it. It travels beside the change.
};

}  // namespace platen::store
