find_package(Boost 1.81 REQUIRED COMPONENTS url)
find_package(OpenSSL REQUIRED COMPONENTS SSL)
pkg_check_modules(Passwords REQUIRED IMPORTED_TARGET libargon2 libxcrypt)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(platen_server STATIC ${sources})
target_link_libraries(platen_server
  PUBLIC platen_indexer
  PRIVATE Boost::url OpenSSL::SSL PkgConfig::Passwords nlohmann_json::nlohmann_json)
