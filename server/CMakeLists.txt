find_package(Boost 1.81 REQUIRED COMPONENTS url)
find_package(OpenSSL REQUIRED COMPONENTS SSL)
pkg_check_modules(Passwords REQUIRED IMPORTED_TARGET libargon2 libxcrypt)

add_library(platen_server STATIC
  application.cpp
  background.cpp
  access/auth_routes.cpp
  access/gate.cpp
  access/logins.cpp
  access/operator_access.cpp
  access/passes.cpp
  access/password_file.cpp
  api/body.cpp
  api/book_routes.cpp
  api/job_routes.cpp
  api/json.cpp
  api/listing_route.cpp
  api/thumbnail_route.cpp
  gallery/call.cpp
  gallery/citation.cpp
  gallery/curating.cpp
  gallery/edits.cpp
  gallery/gallery_routes.cpp
  gallery/picture_page.cpp
  gallery/reading.cpp
  gallery/records.cpp
  gallery/sets.cpp
  http/caching.cpp
  http/connection.cpp
  http/document.cpp
  http/errors.cpp
  http/http_server.cpp
  http/message.cpp
  http/tls.cpp
  http/wire.cpp
  images/image_routes.cpp
  images/render_queue.cpp
  operations/metrics.cpp
  operations/openapi.cpp
  operations/operation_routes.cpp
  pages/page_policy.cpp
  pages/page_routes.cpp
  pages/web_files.cpp
  presentation/annotation_routes.cpp
  presentation/book_pdf.cpp
  presentation/collections.cpp
  presentation/presentation_routes.cpp
  presentation/text_routes.cpp
  review/article_edits.cpp
  review/articles.cpp
  review/call.cpp
  review/line_routes.cpp
  review/overview.cpp
  review/page_edits.cpp
  review/review_routes.cpp
  routing/route_table.cpp
  search/search_routes.cpp
  urls/address_ranges.cpp
  urls/old_urls.cpp
  urls/public_urls.cpp
)
target_link_libraries(platen_server
  PUBLIC platen_indexer
  PRIVATE Boost::url OpenSSL::SSL PkgConfig::Passwords nlohmann_json::nlohmann_json)
