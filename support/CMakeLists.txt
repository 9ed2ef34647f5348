find_package(CURL 7.85 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(LibXml2 REQUIRED)
find_package(spdlog REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(tomlplusplus REQUIRED)
find_library(LIBCSV csv REQUIRED)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET libzip>=1.7 libdeflate zlib)
pkg_check_modules(Nats REQUIRED IMPORTED_TARGET libnats>=3.4)

add_library(platen_support STATIC)
platen_sources(platen_support)
target_link_libraries(platen_support
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE CURL::libcurl spdlog::spdlog OpenSSL::Crypto tomlplusplus::tomlplusplus PkgConfig::Zip ICU::uc ICU::i18n
          nlohmann_json::nlohmann_json ${LIBCSV} LibXml2::LibXml2 PkgConfig::Nats)
set_source_files_properties(version.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VERSION="${PROJECT_VERSION}")
