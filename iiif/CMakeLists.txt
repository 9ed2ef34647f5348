add_library(platen_iiif STATIC)
platen_sources(platen_iiif)
target_link_libraries(platen_iiif PUBLIC platen_support PRIVATE nlohmann_json::nlohmann_json)
