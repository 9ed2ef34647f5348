add_library(platen_iiif STATIC
  image/info.cpp
  image/plan.cpp
  image/request.cpp
  image/service_path.cpp
  image/source_window.cpp
  image/tiling.cpp
  presentation/manifest.cpp
)
target_link_libraries(platen_iiif PUBLIC platen_support PRIVATE nlohmann_json::nlohmann_json)
