file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(platen_iiif STATIC ${sources})
target_link_libraries(platen_iiif PUBLIC platen_support PRIVATE nlohmann_json::nlohmann_json)
