find_package(Boost 1.81 REQUIRED COMPONENTS url)
find_package(OpenSSL REQUIRED COMPONENTS SSL)

add_library(platen_server STATIC)
platen_sources(platen_server ALONE http/connection.cpp)
target_link_libraries(platen_server
  PUBLIC platen_services
  PRIVATE Boost::url OpenSSL::SSL nlohmann_json::nlohmann_json)
