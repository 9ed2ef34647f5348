find_package(Catch2 2.13 REQUIRED)

# The unit tests. Those that run the real program are the Python and JavaScript files beside them.
add_executable(platen_tests EXCLUDE_FROM_ALL
  main.cpp
  iiif/plan_properties_test.cpp
  iiif/plan_test.cpp
  iiif/request_test.cpp
  imaging/pixels_test.cpp
  imaging/tile_file_test.cpp
  indexer/ocr_image_test.cpp
  store/catalogue_test.cpp
  support/cache_test.cpp
  support/distance_test.cpp
  support/find_test.cpp
  support/lane_test.cpp
  support/range_cache_test.cpp
  support/settings_test.cpp
  support/text_test.cpp
)
target_link_libraries(platen_tests PRIVATE platen_indexer Catch2::Catch2)
target_compile_options(platen_tests PRIVATE -O0)  # Catch2 is slow to optimise.
set_source_files_properties(support/settings_test.cpp
  PROPERTIES COMPILE_DEFINITIONS SETTINGS_EXAMPLE="${PROJECT_SOURCE_DIR}/conf/platen.toml")

add_subdirectory(fuzz)
