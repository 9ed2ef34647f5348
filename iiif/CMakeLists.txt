add_library(platen_iiif STATIC
  auth/services.cpp
  image/info.cpp
  image/plan.cpp
  image/request.cpp
  image/service_path.cpp
  image/source_window.cpp
  image/tiling.cpp
  json_writer.cpp
  presentation/annotations.cpp
  presentation/content_state.cpp
  presentation/documents.cpp
  presentation/description.cpp
  presentation/ranges.cpp
  reading/loose_json.cpp
  reading/read_document.cpp
  reading/remote.cpp
  reading/services.cpp
  reading/thumbnails.cpp
  search/replies.cpp
  text/corrections.cpp
  text/ocr_formats.cpp
  text/page_text.cpp
)
target_link_libraries(platen_iiif PUBLIC platen_support PRIVATE nlohmann_json::nlohmann_json)
