find_package(ICU REQUIRED COMPONENTS uc)
find_package(SQLite3 REQUIRED)
find_library(MSGPUCK msgpuck REQUIRED)
pkg_check_modules(LMDB REQUIRED IMPORTED_TARGET lmdb)

add_library(platen_store STATIC
  backup.cpp
  state_folder.cpp
  catalogue/book_changes.cpp
  catalogue/catalogue.cpp
  catalogue/editor.cpp
  catalogue/encoding.cpp
  catalogue/job_changes.cpp
  catalogue/illustration_changes.cpp
  catalogue/illustration_tables.cpp
  catalogue/lmdb.cpp
  catalogue/presentation.cpp
  catalogue/review_changes.cpp
  catalogue/snapshot.cpp
  catalogue/version_changes.cpp
  cluster/follower.cpp
  cluster/joining.cpp
  cluster/lease.cpp
  cluster/link.cpp
  cluster/replica.cpp
  cluster/snapshots.cpp
  contents/merge.cpp
  contents/table.cpp
  illustrations/gallery.cpp
  illustrations/merge.cpp
  illustrations/wording.cpp
  library/library.cpp
  library/library_bucket.cpp
  library/library_folder.cpp
  library/listing.cpp
  library/names.cpp
  library/open_masters.cpp
  library/page_opener.cpp
  packs/export.cpp
  packs/files.cpp
  packs/manifest.cpp
  packs/seal.cpp
  packs/text_files.cpp
  packs/upload.cpp
  packs/verify.cpp
  packs/versions.cpp
  pages/page_finder.cpp
  pages/side.cpp
  search/indexed_page.cpp
  search/look_ups.cpp
  search/query.cpp
  search/search_index.cpp
  search/sqlite.cpp
)
target_link_libraries(platen_store
  PUBLIC platen_imaging ${MSGPUCK}
  PRIVATE ICU::uc PkgConfig::LMDB SQLite::SQLite3 nlohmann_json::nlohmann_json)
