// How a ReadBookTask travels to a worker process, and its result back.

#include "indexer/books/read_book.hpp"
#include "store/books/fields.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"
#include "store/pages/fields.hpp"

namespace platen::indexer {

PLATEN_FIELDS(LibraryFile, path, stamp)
PLATEN_FIELDS(BookFiles, path, kind, files, toml, shares_toml, meta, scandata, page_texts,
              book_texts, access_files, page_tomls, is_mounted_apart)
PLATEN_FIELDS(ReadBookTask, book_files, known, known_source, refused)
PLATEN_FIELDS(BookReading, source, leaves, stale, misfiled)

}  // namespace platen::indexer

namespace platen::store {

PLATEN_ENCODED(indexer::ReadBookTask);
PLATEN_ENCODED(indexer::BookReading);

}  // namespace platen::store
