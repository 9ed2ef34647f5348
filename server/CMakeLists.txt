find_package(Boost 1.81 REQUIRED COMPONENTS url)
find_package(OpenSSL REQUIRED COMPONENTS SSL)
pkg_check_modules(Passwords REQUIRED IMPORTED_TARGET libargon2 libxcrypt)

add_library(platen_server STATIC)
platen_sources(platen_server ALONE http/connection.cpp)
target_link_libraries(platen_server
  PUBLIC platen_indexer
  PRIVATE Boost::url OpenSSL::SSL PkgConfig::Passwords nlohmann_json::nlohmann_json)
