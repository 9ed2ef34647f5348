find_package(Boost 1.81 REQUIRED COMPONENTS url)

add_library(platen_server STATIC
  application.cpp
  background.cpp
  access/operator_access.cpp
  api/body.cpp
  api/book_routes.cpp
  api/job_routes.cpp
  api/json.cpp
  api/listing_route.cpp
  api/route_table.cpp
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
  http/wire.cpp
  images/image_routes.cpp
  images/render_queue.cpp
  pages/web_files.cpp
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
  search/search_routes.cpp
  urls/address_ranges.cpp
  urls/public_urls.cpp
)
target_link_libraries(platen_server
  PUBLIC platen_indexer
  PRIVATE Boost::url nlohmann_json::nlohmann_json)
