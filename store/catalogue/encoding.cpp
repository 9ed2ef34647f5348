#include "store/catalogue/changes.hpp"
#include "store/catalogue/fields.hpp"
#include "store/catalogue/membership.hpp"

namespace platen::store {

PLATEN_FIELDS(ShelveBooks::Shelved, id, binding, pages)
PLATEN_FIELDS(ShelveBooks::Withdrawn, id, successor)
PLATEN_FIELDS(ShelveBooks, books, withdrawn, successors, steps)
PLATEN_FIELDS(RecordScan, last_job, empty_since, problems)
PLATEN_FIELDS(RequestScan, book_id)
PLATEN_FIELDS(QueuePages, book_id, page_ids, step, model)
PLATEN_FIELDS(StartJob, job)
PLATEN_FIELDS(FinishTask, task, sha256, tiles, most_tile_bytes)
PLATEN_FIELDS(FinishText, task, text, problem, is_damage)
PLATEN_FIELDS(FailTask, task, cause, is_damage, most_attempts)
PLATEN_FIELDS(CancelJob, job)
PLATEN_FIELDS(RetryJob, job)
PLATEN_FIELDS(WantBook, book_id)
PLATEN_FIELDS(PruneJobs, kept)
PLATEN_FIELDS(DropTiles, page_ids, full_at_bytes)
PLATEN_FIELDS(SealPack, book_id, revision, seal)
PLATEN_FIELDS(UnsealPack, book_id)
PLATEN_FIELDS(Edits, description, type, box, look, quality, rationale, featured)
PLATEN_FIELDS(FormerEdits, replaced_at, edits)
PLATEN_FIELDS(Remark, number, text, uri, created_at)
PLATEN_FIELDS(Illustration, id, shown, findings, caption, edits, history, remarks, last_remark,
              revision, detected_at, deleted_at)
PLATEN_FIELDS(PageIllustrations, all, next_index, models)
PLATEN_FIELDS(IllustrationSet, id, name, description, items, revision, deleted_at)
PLATEN_FIELDS(FinishDetection, task, model, detector, findings, ink, paper)
PLATEN_FIELDS(DescribeIllustrations, page_id, text_sha256, findings, captions)
PLATEN_FIELDS(AddIllustration, page_id, edits)
PLATEN_FIELDS(EditIllustration, id, revision, edits)
PLATEN_FIELDS(DeleteIllustration, id, revision)
PLATEN_FIELDS(AddRemark, illustration_id, remark)
PLATEN_FIELDS(RemoveRemark, illustration_id, number, is_link)
PLATEN_FIELDS(EditSet, id, action, revision, name, description, items, added, removed)
PLATEN_FIELDS(PackVersion, number, based_on, text, images, made_by, description, created_at,
              is_finished, manifest_sha256, predecessor, superseded_by, superseded_at, pruned_at,
              is_for_changed_files)
PLATEN_FIELDS(PackVersions, all, active, followed)
PLATEN_FIELDS(VersionedPage, page_id, fingerprint, text, image)
PLATEN_FIELDS(FollowRecipe, book_id, recipe)
PLATEN_FIELDS(BeginVersion, book_id, version)
PLATEN_FIELDS(FillVersion, book_id, number, pages, is_finished)
PLATEN_FIELDS(SealVersion, book_id, number, manifest_sha256)
PLATEN_FIELDS(ActivateVersion, book_id, number, is_rollback)
PLATEN_FIELDS(PruneVersions, book_id, numbers)
PLATEN_FIELDS(NoteSearchable, book_id, switches)
PLATEN_FIELDS(MarkDecisions, place, title, is_shown, is_verified)
PLATEN_FIELDS(Mark, number, found, is_found, decided, revision, successor)
PLATEN_FIELDS(Contents, marks, run)
PLATEN_FIELDS(RequestArticles, book_id)
PLATEN_FIELDS(PagePatch, page_id, fields, values)
PLATEN_FIELDS(LinePatch, page_id, correction, is_corrected)
PLATEN_FIELDS(MarkPatch, number, fields, values)
PLATEN_FIELDS(SignOffPatch, time)
PLATEN_FIELDS(Decision, number, time, summary, done, undoing, undoes, undone_by)
PLATEN_FIELDS(RevisionSeen, revision, page_id, mark)
PLATEN_FIELDS(Decide, book_id, summary, patches, seen)
PLATEN_FIELDS(UndoDecision, book_id, number, seen)
PLATEN_FIELDS(RecoverPack::Recovered, active, sha256, tiles, illustrations)
PLATEN_FIELDS(RecoverPack, book_id, pages, versions, inactive)
PLATEN_FIELDS(EndLogins, expiries)
PLATEN_FIELDS(Change, what, time)
PLATEN_FIELDS(Membership, cluster, position, mark)
PLATEN_FIELDS(Receipt, outcome, refusal, cause, books, edited_pages)

PLATEN_ENCODED(Book);
PLATEN_ENCODED(Change);
PLATEN_ENCODED(Contents);
PLATEN_ENCODED(Decision);
PLATEN_ENCODED(IllustrationSet);
PLATEN_ENCODED(Job);
PLATEN_ENCODED(Ledger);
PLATEN_ENCODED(Membership);
PLATEN_ENCODED(PackVersions);
PLATEN_ENCODED(Page);
PLATEN_ENCODED(PageIllustrations);
PLATEN_ENCODED(Receipt);
PLATEN_ENCODED(Seal);
PLATEN_ENCODED(Tally);
PLATEN_ENCODED(Task);
PLATEN_ENCODED(VersionedPage);

}  // namespace platen::store
