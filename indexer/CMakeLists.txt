find_package(LibXml2 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(Tesseract REQUIRED IMPORTED_TARGET tesseract>=5 lept)
pkg_check_modules(Yaml REQUIRED IMPORTED_TARGET yaml-0.1)

add_library(platen_indexer STATIC)
# The tests link a longer list of steps in the place of this one.
platen_sources(platen_indexer ALONE steps/list.cpp)
target_link_libraries(platen_indexer
  PUBLIC platen_store
  PRIVATE ${CMAKE_DL_LIBS} PkgConfig::Tesseract PkgConfig::Yaml
          ICU::uc LibXml2::LibXml2 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

# The detector's loops need the vectoriser.
file(GLOB detector_sources illustrations/builtin/*.cpp)
set_source_files_properties(${detector_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

# For PLATEN_EMBED in `source`.
function(platen_embed source name)
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  file(SHA256 ${path} hash)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS
    "PLATEN_FILE=\"${path}\";PLATEN_FILE_HASH=\"${hash}\"")
endfunction()
platen_embed(articles/headlines/model.cpp articles/headlines/weights.bin)
platen_embed(illustrations/builtin/weights.cpp illustrations/builtin/weights.bin)
