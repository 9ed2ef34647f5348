#include "store/catalogue/changes.hpp"
#include "store/catalogue/fields.hpp"

namespace platen::store {

PLATEN_FIELDS(ShelveBooks::Shelved, id, binding, pages)
PLATEN_FIELDS(ShelveBooks::Withdrawn, id, successor)
PLATEN_FIELDS(ShelveBooks, books, withdrawn, successors, queues_text)
PLATEN_FIELDS(RecordScan, last_job, empty_since, problems)
PLATEN_FIELDS(RequestScan, book_id)
PLATEN_FIELDS(QueuePages, book_id, page_ids, step)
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
PLATEN_FIELDS(Change, what, time)

PLATEN_ENCODED(Book);
PLATEN_ENCODED(Change);
PLATEN_ENCODED(Job);
PLATEN_ENCODED(Ledger);
PLATEN_ENCODED(Page);
PLATEN_ENCODED(Seal);
PLATEN_ENCODED(Tally);
PLATEN_ENCODED(Task);

}  // namespace platen::store
