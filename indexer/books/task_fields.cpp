// How the tasks that list books travel to a worker process, and their results back.

#include "indexer/books/read_book.hpp"
#include "indexer/deliveries/describing/sheet_check.hpp"
#include "indexer/deliveries/files/inventory.hpp"
#include "store/books/fields.hpp"
#include "store/contents/fields.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"
#include "store/pages/fields.hpp"

namespace platen::indexer {

PLATEN_FIELDS(LibraryFile, path, stamp, zip_length)
PLATEN_FIELDS(Delivery, path, folder, files, files_above, shares_folder, parallel_folders,
              has_books_below, folders_changed_ns, system_files)
PLATEN_FIELDS(DeliveredPage, master, forms, texts, label, type)
PLATEN_FIELDS(DeliveredEntry::Area, page, pixels, alto, first_id, last_id)
PLATEN_FIELDS(DeliveredEntry, title, kind, depth, evidence, areas)
PLATEN_FIELDS(DeliveredBook, path, kind, layout, name, part, pages, has_loose_pages, is_as_known,
              contents, book_texts, tomls, archive_meta, scandata, hathi_meta, page_list,
              access_files, page_tomls, row, given, inherited, named, row_access, unread_files,
              shows_camera_position, collections, series_title, problems, remarks, delivery,
              signature, changed_at)
PLATEN_FIELDS(DeliveredCollection, path, description, is_unread)
PLATEN_FIELDS(KnownBook, path, signature, kind, layout, is_without_pages, leaves)
PLATEN_FIELDS(InventoryTask, delivery, known, paged_tiffs, is_audit, compares_checksums, refused)
PLATEN_FIELDS(Inventory, books, unchanged, collections, is_provisional, passed_over,
              checksums_compared, failed_checksums)
PLATEN_FIELDS(SheetCheckTask, sheet, books, inner_scopes, is_audit, refused)
PLATEN_FIELDS(TextOrigin, source, place, pages)
PLATEN_FIELDS(ReadBookTask, book, is_mounted_apart, known, known_source, is_audit, text_sources,
              refused)
PLATEN_FIELDS(BookReading, source, leaves, contents, keeps_contents, stale, misfiled, access_origin,
              text_origins, passed_over)

}  // namespace platen::indexer

namespace platen {

PLATEN_FIELDS(Rect, x, y, width, height)

}  // namespace platen

namespace platen::store {

PLATEN_ENCODED(indexer::DeliveredBook);
PLATEN_ENCODED(indexer::InventoryTask);
PLATEN_ENCODED(indexer::Inventory);
PLATEN_ENCODED(indexer::SheetCheckTask);
PLATEN_ENCODED(indexer::SheetCheckTask::Result);
PLATEN_ENCODED(indexer::ReadBookTask);
PLATEN_ENCODED(indexer::BookReading);

}  // namespace platen::store
