find_package(Boost 1.81 REQUIRED COMPONENTS url)

add_library(platen_server STATIC
  application.cpp
  http/caching.cpp
  http/connection.cpp
  http/errors.cpp
  http/http_server.cpp
  http/message.cpp
  http/wire.cpp
  images/image_routes.cpp
  images/render_queue.cpp
  pages/listing_route.cpp
  pages/web_files.cpp
  urls/address_ranges.cpp
  urls/public_urls.cpp
)
target_link_libraries(platen_server
  PUBLIC platen_store
  PRIVATE Boost::url nlohmann_json::nlohmann_json)
set_source_files_properties(images/render_queue.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VERSION="${PROJECT_VERSION}")
