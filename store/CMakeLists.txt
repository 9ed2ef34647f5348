find_package(ICU REQUIRED COMPONENTS uc)
find_package(SQLite3 REQUIRED)
find_library(MSGPUCK msgpuck REQUIRED)
pkg_check_modules(LMDB REQUIRED IMPORTED_TARGET lmdb)

add_library(platen_store STATIC)
platen_sources(platen_store)
target_link_libraries(platen_store
  PUBLIC platen_imaging ${MSGPUCK}
  PRIVATE ICU::uc PkgConfig::LMDB SQLite::SQLite3 nlohmann_json::nlohmann_json)
