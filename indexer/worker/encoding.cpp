#include "indexer/queue/assignment.hpp"
#include "indexer/worker/messages.hpp"
#include "store/catalogue/fields.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"

namespace platen::indexer {

PLATEN_FIELDS(LibraryFile, path, stamp)
PLATEN_FIELDS(BookFiles, path, kind, files, toml, shares_toml, meta, scandata, page_texts,
              book_texts, access_files, page_tomls, is_mounted_apart)
PLATEN_FIELDS(ReadBookTask, book_files, known, known_source, refused)
PLATEN_FIELDS(BookReading, source, leaves, stale, misfiled)
PLATEN_FIELDS(TilesTask, page, recipe, makes_tiles)
PLATEN_FIELDS(TilesResult, sha256, tiles)
PLATEN_FIELDS(ImageTask, page, recipe)
PLATEN_FIELDS(FactsTask, pages, pictures, is_right_to_left)
PLATEN_FIELDS(SegmentTask, book_id, options, places)
PLATEN_FIELDS(TextTask, page, recipe, other_sources)
PLATEN_FIELDS(TextResult, text, problem, is_damage)
PLATEN_FIELDS(Endpoint, service, url, model, key_variable, timeout)
PLATEN_FIELDS(DetectionTask, page, weights, endpoint)
PLATEN_FIELDS(DetectionResult, findings, refusal, ink, paper)
PLATEN_FIELDS(Setup, library, follow_outside_links, state, memory_mb, logs_json, bucket,
              cache_bytes, bucket_timeout_seconds, instance_metadata_url)
PLATEN_FIELDS(Order, task)
PLATEN_FIELDS(Assignment, task, source, order, timeout, most_attempts, most_tile_bytes, model,
              detector, refusal, library, follow_outside_links, bucket)
PLATEN_FIELDS(Announcement, source)
PLATEN_FIELDS(Failure, fault, cause)
PLATEN_FIELDS(Report, news)

}  // namespace platen::indexer

namespace platen::store {

PLATEN_FIELDS(PackPicture, id, box)

PLATEN_ENCODED(indexer::Assignment);
PLATEN_ENCODED(indexer::Order);
PLATEN_ENCODED(indexer::Report);
PLATEN_ENCODED(indexer::Setup);

}  // namespace platen::store
