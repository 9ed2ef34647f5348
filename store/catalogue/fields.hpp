#pragma once

// The fields that the catalogue and the workers' messages share. Only the files that define
// `encode` and `decode` include it.

#include "store/catalogue/illustration_records.hpp"
#include "store/catalogue/packing.hpp"
#include "store/catalogue/review_changes.hpp"
#include "store/catalogue/version_records.hpp"

namespace platen {
PLATEN_FIELDS(Size, width, height)
PLATEN_FIELDS(PageBox, x, y, width, height)
PLATEN_FIELDS(FileStamp, inode, size, modified_ns, changed_ns)
}  // namespace platen

namespace platen::iiif {
PLATEN_FIELDS(Correction, box, line, original, text)
}  // namespace platen::iiif

namespace platen::store {

PLATEN_FIELDS(PageSource, file, member, number)
PLATEN_FIELDS(Scan, source, stamp, fingerprint, size, has_colour, has_alpha, rotation, is_mirrored,
              dpi)
PLATEN_FIELDS(TextSource, source, stamp, place, page_count, scan_place, scan_count)
PLATEN_FIELDS(Leaf, scan, label, type, dpi, texts)
PLATEN_FIELDS(TileRecipe, tile_size, jpeg_quality)
PLATEN_FIELDS(StoredTiles, path, sha256, bytes, changed_ns, source_sha256, source_number, recipe)
PLATEN_FIELDS(StoredFile, path, sha256, bytes)
PLATEN_FIELDS(StoredText, source, confidence, words, characters, pictures, excerpt, file, original,
              available, recipe, made_from)
PLATEN_FIELDS(Pictures, count, detector, described_from, ink, paper)
PLATEN_FIELDS(TextRecipe, sources, language)
PLATEN_FIELDS(ImageRecipe, quality, dpi, rotation, deskews, binarises, is_read)
PLATEN_FIELDS(PageImage, sha256, bytes, source_sha256, fingerprint, recipe, size, dpi, skew,
              from_page)
PLATEN_FIELDS(PageFacts, type, number, is_spread, spread_with)
PLATEN_FIELDS(PageDecisions, type, number, is_spread, spread_with, cut, needs_transcription,
              is_verified)
PLATEN_FIELDS(Place, page_id, box, line, opens_page)
PLATEN_FIELDS(Boundary, kind, place, title, evidence)
PLATEN_FIELDS(Segmenting, name, threshold, splits_at_rules)
PLATEN_FIELDS(SegmentRun, options, method, manifest_sha256, sha256, accepted_at, problem)
PLATEN_FIELDS(ProposeFacts, pages)
PLATEN_FIELDS(AcceptArticles, book_id, run, found, places)
PLATEN_FIELDS(TaskKey, job, number)
PLATEN_FIELDS(Work, progress, task)
PLATEN_FIELDS(Page, id, book_id, index, leaf, sha256, tiles, text, pictures, image, proposed,
              decided, corrections, revision, works, withdrawn_at, successor, has_lost_name,
              access_when_withdrawn)
PLATEN_FIELDS(Description, title, authors, year, doi, ark, language, ocr_language, rights,
              attribution, viewing_direction, access, open_thumbnails, identifier, metadata)
PLATEN_FIELDS(Problem, source, cause)
PLATEN_FIELDS(Binding, path, kind, signature, is_mounted_apart, description, problems,
              has_moved_closed)
PLATEN_FIELDS(Book, id, binding, added_at, withdrawn_at, successor, read_job, signed_off_at)
PLATEN_FIELDS(Tally::Step, done, failed)
PLATEN_FIELDS(Tally, pages, steps, illustrations, with_text, tiled, tile_bytes, revision)
PLATEN_FIELDS(Seal, manifest_sha256, created_at, updated_at, is_broken, unneeded)
PLATEN_FIELDS(Job, id, type, book_id, model, total, done, failed, cancelled, created_at, started_at,
              finished_at, wanted_at, problems)
PLATEN_FIELDS(Task, key, page_id, state, attempts, cause)
PLATEN_FIELDS(Ledger, last_job, withdrawals, full_at_bytes, empty_since, problems, switches,
              switched_books)
PLATEN_FIELDS(Finding, origin, model, box, description, type, confidence, quality, rationale, look)

}  // namespace platen::store
