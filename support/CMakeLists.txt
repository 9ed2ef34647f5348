find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(tomlplusplus REQUIRED)

add_library(platen_support STATIC
  error.cpp
  hash.cpp
  log.cpp
  concurrency/lane.cpp
  io/byte_source.cpp
  io/file.cpp
  io/spool.cpp
  process/allocator.cpp
  process/child_process.cpp
  settings/keys.cpp
  settings/load.cpp
  text/encoding.cpp
  text/natural_order.cpp
  text/percent.cpp
  text/strings.cpp
)
target_link_libraries(platen_support
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE spdlog::spdlog OpenSSL::Crypto tomlplusplus::tomlplusplus)
