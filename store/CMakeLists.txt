find_package(ICU REQUIRED COMPONENTS uc)
find_package(SQLite3 REQUIRED)
pkg_check_modules(LMDB REQUIRED IMPORTED_TARGET lmdb)

add_library(platen_store STATIC
  state_folder.cpp
  catalogue/book_changes.cpp
  catalogue/catalogue.cpp
  catalogue/editor.cpp
  catalogue/encoding.cpp
  catalogue/job_changes.cpp
  catalogue/lmdb.cpp
  catalogue/presentation.cpp
  catalogue/snapshot.cpp
  library/library_folder.cpp
  library/listing.cpp
  library/names.cpp
  library/open_masters.cpp
  library/page_opener.cpp
  packs/export.cpp
  packs/manifest.cpp
  packs/seal.cpp
  packs/text_files.cpp
  packs/verify.cpp
  pages/page_finder.cpp
  search/indexed_page.cpp
  search/query.cpp
  search/search_index.cpp
  search/sqlite.cpp
)
target_link_libraries(platen_store
  PUBLIC platen_imaging
  PRIVATE ICU::uc PkgConfig::LMDB SQLite::SQLite3 nlohmann_json::nlohmann_json)
# Full optimisation doubles the time that the serialisers take to compile, and gains nothing.
set_source_files_properties(catalogue/encoding.cpp PROPERTIES COMPILE_OPTIONS -O1)
