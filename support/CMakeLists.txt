find_package(CURL 7.85 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(LibXml2 REQUIRED)
find_package(spdlog REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(tomlplusplus REQUIRED)
find_library(LIBCSV csv REQUIRED)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET libzip>=1.7 libdeflate)
pkg_check_modules(Nats REQUIRED IMPORTED_TARGET libnats>=3.4)

add_library(platen_support STATIC
  error.cpp
  hash.cpp
  log.cpp
  time.cpp
  version.cpp
  concurrency/lane.cpp
  io/atomic_file.cpp
  io/byte_source.cpp
  io/file.cpp
  io/named_lock.cpp
  io/spool.cpp
  nats/connection.cpp
  nats/credentials.cpp
  nats/stream.cpp
  nats/work_queue.cpp
  net/http_client.cpp
  net/web_client.cpp
  process/allocator.cpp
  process/child_process.cpp
  process/memory_limit.cpp
  process/priority.cpp
  process/tool.cpp
  s3/client.cpp
  s3/credentials.cpp
  s3/location.cpp
  s3/objects.cpp
  s3/range_cache.cpp
  s3/reply_xml.cpp
  s3/transport.cpp
  settings/keys.cpp
  settings/load.cpp
  text/base64.cpp
  text/distance.cpp
  text/encoding.cpp
  text/find.cpp
  text/natural_order.cpp
  text/percent.cpp
  text/spreadsheet.cpp
  text/strings.cpp
  text/unicode.cpp
  text/utf8_reader.cpp
  zip/gzip.cpp
  zip/zip_archive.cpp
  zip/zip_writer.cpp
)
target_link_libraries(platen_support
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE CURL::libcurl spdlog::spdlog OpenSSL::Crypto tomlplusplus::tomlplusplus PkgConfig::Zip ICU::uc
          nlohmann_json::nlohmann_json ${LIBCSV} LibXml2::LibXml2 PkgConfig::Nats)
set_source_files_properties(version.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VERSION="${PROJECT_VERSION}")
