pkg_check_modules(Passwords REQUIRED IMPORTED_TARGET libargon2 libxcrypt)

add_library(platen_services STATIC)
platen_sources(platen_services)
target_link_libraries(platen_services
  PUBLIC platen_indexer
  PRIVATE PkgConfig::Passwords nlohmann_json::nlohmann_json)
