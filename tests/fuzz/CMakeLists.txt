# They are always compiled, so that they keep up with the code. Only scripts/fuzz links them.
set(targets bag_info bag_manifest book_toml catalogue_record hathi_meta image_metadata image_request
            manifest metadata_sheet mets ocr_file page_list search_query spreadsheet tile_file
            written_date)
list(TRANSFORM targets APPEND .cpp OUTPUT_VARIABLE sources)
add_library(platen_fuzz_sources OBJECT EXCLUDE_FROM_ALL entry.cpp ${sources})
target_link_libraries(platen_fuzz_sources PRIVATE platen_indexer)
add_dependencies(platen_tests platen_fuzz_sources)

if(NOT PLATEN_SANITIZE MATCHES address OR NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  return()
endif()
add_custom_target(platen_fuzzers)
foreach(name IN LISTS targets)
  add_executable(fuzz_${name} EXCLUDE_FROM_ALL entry.cpp ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE platen_indexer)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(platen_fuzzers fuzz_${name})
endforeach()

# Only the parsers are traced for coverage. That would slow the tests of all else several times over.
function(trace_coverage folder)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/${folder}/)
  file(GLOB files ${ARGN})
  set_source_files_properties(${files} DIRECTORY ${PROJECT_SOURCE_DIR}/${folder}
                              PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endfunction()
trace_coverage(support sheets/*.cpp text/*.cpp)
trace_coverage(iiif image/*.cpp reading/*.cpp text/*.cpp)
trace_coverage(imaging metadata/*.cpp tiles/tile_file.cpp tiles/tile_index.cpp)
trace_coverage(store search/query.cpp search/indexed_page.cpp)
trace_coverage(indexer corpus/corpus_csv.cpp deliveries/layouts/bag_manifest.cpp
               deliveries/mets/*.cpp description/*.cpp text/formats/*.cpp)
